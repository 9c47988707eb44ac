"""Test every pair of columns, and adjust the p-values for their number.

A column that cannot be tested, such as a constant one, is reported, and the rest go on.
"""

import csv
import sys
from argparse import ArgumentParser, Namespace
from typing import Any

import tsdep
from tsdep._cli import cleaning, data, flags, output, test
from tsdep._errors import InputError

PURPOSE = "find the related pairs among many series"
USAGE = "[--against COL ...]"
EXAMPLE = "prices.csv --method analyze --given index --threshold 0.05 --csv pairs.csv"

_FORMULA_STARTS = ("=", "+", "-", "@")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    columns: dict[str, Any] = {"metavar": "COL", "type": flags.text, "nargs": "+", "default": []}
    add("--columns", **columns, help="the series to test (default: every column of numbers)")
    add("--against", **columns, help="test the others against these, and not against each other")
    add(
        "--adjust",
        choices=("fdr_bh", "fdr_by", "holm", "none"),
        default="fdr_bh",
        help="how to allow for the number of pairs (default: fdr_bh, the false discovery rate)",
    )
    add("--threshold", metavar="P", type=float, help="keep pairs whose adjusted p is at most P")
    analyze = {"purpose": "the one for real data, which cleans each series and tells who leads"}
    test.add_test_options(parser, {"analyze": analyze} | test.METHODS)
    cleaning.add_seasons(parser)
    flags.add_data(parser)
    add_output = flags.add_output(parser)
    add_output("--csv", metavar="OUT", help="also write a row for each pair; - prints it")


def run(arguments: Namespace) -> tsdep.ScreenResult:
    if arguments.json and arguments.csv == "-":
        raise InputError("--json and --csv - both print to standard output; choose one")
    options = _options(arguments)
    frame, against, given = data.many_series(arguments)
    result = tsdep.screen(
        frame,
        test=arguments.method,
        against=against or None,
        adjust=arguments.adjust,
        threshold=arguments.threshold,
        missing=arguments.missing,
        given=given,
        **options,
    )
    if result._with_gaps:
        output.tell("hint", "--missing mask, interpolate or drop keeps columns with gaps")
    if result.tested == 0:
        reason = next(iter(result.failed.values()), "the columns share too few rows")
        raise InputError(f"no pair could be tested: {reason}")
    if arguments.csv is not None:
        _write_pairs(result, arguments.csv)
    return result


def _options(arguments: Namespace) -> dict[str, Any]:
    flagged = (*test.OPTIONS, "seasons")
    if arguments.method != "analyze":
        return test.chosen_options(arguments, flagged)
    options = flags.given(arguments, flagged, ("max_lag", "seasons"))
    return options | {"seasons": cleaning.seasons(arguments)}


def _as_text(name: str) -> str:
    """A name that a spreadsheet shows, where it would otherwise run it as a formula."""
    return "'" + name if name.lstrip().startswith(_FORMULA_STARTS) else name


def _write_pairs(result: tsdep.ScreenResult, destination: str) -> None:
    frame = result.to_frame()
    for side in ("x", "y"):
        frame[side] = frame[side].map(_as_text)
    # Quotes keep a name whole where a spreadsheet splits at semicolons or tabs.
    style: dict[str, Any] = {"index": False, "quoting": csv.QUOTE_NONNUMERIC}
    if destination == "-":
        frame.to_csv(sys.stdout, lineterminator="\n", **style)
        sys.stdout.flush()
        return
    # Excel takes a file for UTF-8 only if it starts with a byte-order mark.
    plain = all(str(name).isascii() for name in (*result.names, *(result.against or ())))
    with output.writing(destination) as path:
        frame.to_csv(path, encoding="utf-8" if plain else "utf-8-sig", **style)
