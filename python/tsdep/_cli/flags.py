"""Flags that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Collection
from typing import Any

from tsdep._errors import InputError
from tsdep._input.gaps import MISSING
from tsdep._spectral.models import ARFIMA, ARMA, FGN, Model

MODEL_OPTIONS = ("model", "ar", "ma")
_TRANSFORMS = ("none", "diff", "logdiff")
_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " "}
_DECIMALS = {"point": ".", "comma": ",", ".": ".", ",": ","}


def text(argument: str) -> str:
    """An argument as it was typed, even where the locale claims that it is ASCII."""
    return argument.encode(errors="surrogateescape").decode(errors="replace")


def order(argument: str) -> int | str:
    if argument != "auto" and not argument.isdecimal():
        raise ArgumentTypeError(f"{argument!r} is neither a whole number nor 'auto'")
    return argument if argument == "auto" else int(argument)


def _separator(argument: str) -> str:
    mark = _SEPARATORS.get(argument, argument)
    if len(mark) != 1 or mark in '"\r\n':
        raise ArgumentTypeError("give one character, or comma, semicolon, tab or space")
    return mark


def _decimal(argument: str) -> str:
    if argument not in _DECIMALS:
        raise ArgumentTypeError("give point or comma")
    return _DECIMALS[argument]


def add_one_series(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--x",
        metavar="COL",
        type=text,
        help="the column, by name or number; not needed if the file has only one series",
    )


def add_two_series(parser: ArgumentParser, x: str, y: str) -> None:
    for flag, role in (("--x", x), ("--y", y)):
        purpose = f"{role}: a column's name, or its number from 1"
        parser.add_argument(flag, metavar="COL", type=text, required=True, help=purpose)


def add_data(parser: ArgumentParser, *, pair: bool = False) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a CSV, TSV, xlsx or Parquet file, a Parquet folder, or - for standard input",
    )
    add = parser.add_argument_group("preparing the series").add_argument
    add(
        "--transform",
        choices=_TRANSFORMS,
        default="none",
        help="diff takes changes; logdiff takes changes of the logarithm, which turns prices "
        "into returns (default: none)",
    )
    for side in "xy" if pair else "":
        add(f"--{side}-transform", choices=_TRANSFORMS, help=f"the same for {side} alone")
    add(
        "--missing",
        choices=MISSING,
        default="raise",
        help="what to do with gaps inside a series (default: raise, which stops)",
    )
    add = parser.add_argument_group("reading the file (each is detected unless given)").add_argument
    add("--time", metavar="COL", type=text, help="the column of dates; none keeps the file's order")
    add(
        "--series",
        metavar="COL",
        type=text,
        action="append",
        default=[],
        help="in a table that stacks series, the column that names them; may be repeated",
    )
    add("--date-order", choices=("dmy", "mdy", "ymd"), help="how to read 01/02/03")
    add("--sep", type=_separator, help="one character, or comma, semicolon, tab or space")
    add("--decimal", metavar="{point,comma}", type=_decimal, help="the decimal mark")
    add("--encoding", metavar="NAME", help="such as utf-8, cp1251 or gbk")
    add("--sheet", metavar="NAME", type=text, help="a workbook's sheet, by name or number")
    add("--table", metavar="N", type=int, help="which of several tables, counted from the top")
    add("--header-row", metavar="N", type=int, help="the line of the column names; 0 for none")
    add(
        "--na",
        metavar="MARK",
        type=text,
        action="append",
        default=[],
        help="one more mark of a missing value, as in --na=-999; may be repeated",
    )


def add_output(parser: ArgumentParser) -> Callable[..., object]:
    """Returns the way to add further flags to the same group."""
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print the result as JSON, and nothing else")
    add("--html", metavar="OUT", help="also write the result as one self-contained page")
    add("--plot", metavar="OUT", help="also write its picture, as .png, .svg or .pdf")
    return add


def add_model(parser: ArgumentParser, methods: str) -> None:
    add = parser.add_argument_group(f"the model, for --method {methods}").add_argument
    add("--model", choices=("arfima", "arma", "fgn"), help="default: arfima")
    add("--ar", metavar="P", type=order, help="the AR order, or auto (the default)")
    add("--ma", metavar="Q", type=int, help="the MA order (default: 0)")


def model(arguments: Namespace) -> Model:
    if arguments.model == "fgn":
        if arguments.ar is not None or arguments.ma is not None:
            raise InputError("--model fgn has no AR or MA order; leave out --ar and --ma")
        return FGN()
    family = ARMA if arguments.model == "arma" else ARFIMA
    return family("auto" if arguments.ar is None else arguments.ar, arguments.ma or 0)


def given(
    arguments: Namespace, names: Collection[str], accepted: Collection[str]
) -> dict[str, Any]:
    """The options among `names` that were set. One that the method would ignore is an error."""
    options = {name: value for name in names if (value := getattr(arguments, name)) is not None}
    for name in options:
        if name not in accepted:
            flag = "--" + name.replace("_", "-")
            raise InputError(f"{flag} does not apply to --method {arguments.method}; leave it out")
    return options
