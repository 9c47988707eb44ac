"""The flags that say how to clean."""

from argparse import ArgumentParser, Namespace
from typing import Any

from tsdep._errors import InputError


def add_seasons(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--seasons",
        metavar="P",
        nargs="+",
        help="auto (the default), none, or periods in rows, such as 7, or in time, such as 1D",
    )


def seasons(arguments: Namespace) -> Any:
    words = arguments.seasons or ["auto"]
    if not {"auto", "none"} & set(words):
        return [_period(word) for word in words]
    if len(words) > 1:
        raise InputError(
            f"--seasons is {' '.join(words)}; give auto or none alone, or only periods"
        )
    return None if words == ["none"] else "auto"


def _period(word: str) -> float | str:
    try:
        return float(word)
    except ValueError:
        return word
