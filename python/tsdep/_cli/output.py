"""Results go to standard output and to files; everything else goes to standard error."""

import json
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tsdep._analysis.report import Report
from tsdep._errors import InputError, NonstationarityWarning

_PICTURES = (".png", ".svg", ".pdf")


def tell(kind: str, message: str) -> None:
    print(f"tsdep: {kind}: {message}", file=sys.stderr)


def check_destinations(arguments: Namespace) -> None:
    """Refuse, before any work is done, a file that cannot or must not be written."""
    taken = [Path(arguments.file).expanduser()]
    for flag in ("html", "plot", "csv"):
        if (name := getattr(arguments, flag, None)) is None or (flag, name) == ("csv", "-"):
            continue
        path = Path(name).expanduser()
        if any(_same_file(path, other) for other in taken):
            raise InputError(f"--{flag} {name} would overwrite a file in use; give another name")
        if name == "-" or os.path.isdir(path) or not os.path.isdir(path.parent):
            raise InputError(f"--{flag} {name} is not a file in an existing folder; give one")
        if flag == "plot" and path.suffix.lower() not in _PICTURES:
            raise InputError(f"--plot {name} must end in one of {', '.join(_PICTURES)}")
        taken.append(path)


def _same_file(first: Path, second: Path) -> bool:
    if os.path.exists(first) and os.path.exists(second):
        return first.samefile(second)
    return os.path.abspath(first) == os.path.abspath(second)


@contextmanager
def writing(name: str) -> Iterator[Path]:
    try:
        yield Path(name).expanduser()
    except OSError as error:
        raise InputError(f"cannot write {name!r}: {error.strerror}") from None


def deliver(result: Any, cautions: Sequence[Warning | str], arguments: Namespace) -> None:
    if arguments.plot:
        _save_plot(result, arguments)
    if arguments.html:
        with writing(arguments.html) as path:
            path.write_text(result.to_html(), encoding="utf-8")
    text_is_shown = not arguments.json and getattr(arguments, "csv", None) != "-"
    if arguments.json:
        print(json.dumps(result.to_dict(), indent=2, allow_nan=False), flush=True)
    elif text_is_shown:
        print(result, flush=True)
    shown = getattr(result, "warnings", ()) if text_is_shown else ()
    for message in dict.fromkeys(map(str, cautions)):
        if message not in shown:
            tell("warning", message)
    wanders = any(isinstance(caution, NonstationarityWarning) for caution in cautions)
    if wanders and not isinstance(result, Report):
        tell("hint", "--transform diff takes changes, and --transform logdiff takes log returns")


def _save_plot(result: Any, arguments: Namespace) -> None:
    if not hasattr(result, "plot"):
        raise InputError(f"--method {arguments.method} has no picture; leave out --plot")
    # A window system is not needed, and may not be there.
    os.environ["MPLBACKEND"] = "agg"
    drawn = result.plot()
    with writing(arguments.plot) as path, warnings.catch_warnings(record=True) as caught:
        drawn.figure.savefig(path, dpi=150)
    if any("Glyph" in str(warning.message) for warning in caught):
        tell("warning", "the picture's font lacks some letters of the names")
