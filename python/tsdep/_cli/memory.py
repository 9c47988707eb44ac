"""Estimate the memory parameter d of one series.

d is 0 for short memory, between 0 and 1/2 for long memory, and 1 for a random walk.

  local-whittle        from the lowest frequencies, with no model of the rest
  exact-local-whittle  the same, and valid for nonstationary series too
  whittle              from a model of the whole spectrum
"""

from argparse import ArgumentParser, Namespace
from typing import Any

import tsdep
from tsdep._cli import data, flags

PURPOSE = "estimate the long memory of one series"
USAGE = "[--x COL]"
EXAMPLE = "macro.csv --x infl --method whittle --ar 1"

_METHODS = ("local-whittle", "exact-local-whittle", "whittle")


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_one_series(parser)
    add = parser.add_argument
    add("--method", choices=_METHODS, default="local-whittle", help="default: local-whittle")
    add("--bandwidth", metavar="M", type=int, help="how many frequencies the local methods use")
    flags.add_model(parser, "whittle")
    flags.add_data(parser)
    flags.add_output(parser)


def run(arguments: Namespace) -> Any:
    accepted = flags.MODEL_OPTIONS if arguments.method == "whittle" else ("bandwidth",)
    options = flags.given(arguments, (*flags.MODEL_OPTIONS, "bandwidth"), accepted)
    x = data.one_series(arguments)
    if arguments.method == "whittle":
        return tsdep.whittle(x, flags.model(arguments), missing=arguments.missing)
    exact = arguments.method == "exact-local-whittle"
    return tsdep.local_whittle(x, exact=exact, missing=arguments.missing, **options)
