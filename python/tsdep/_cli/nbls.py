"""Estimate beta in y = beta x + error by narrow-band least squares.

With --power 1 the series themselves should share a component with long memory.
With --power 2 it is their volatility that does, as with the returns of assets.
"""

from argparse import ArgumentParser, Namespace
from typing import Any

import tsdep
from tsdep._cli import data, flags

PURPOSE = "estimate a cointegrating slope by narrow-band least squares"
USAGE = "--y COL --x COL"
EXAMPLE = "prices.csv --y stock --x market --transform logdiff --power 2"


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_two_series(parser, "the regressor", "the response")
    add = parser.add_argument
    add("--power", metavar="P", type=int, default=1, help="regress y^P on x^P (default: 1)")
    add("--bandwidth", metavar="M", type=int, help="how many frequencies (default: sqrt n)")
    add(
        "--method",
        choices=("nbls", "instrumented", "modified"),
        default="nbls",
        help="instrumented, for --power 2, needs uncorrelated errors; modified takes out an "
        "estimate of the bias (default: nbls)",
    )
    flags.add_data(parser, pair=True)
    flags.add_output(parser)


def run(arguments: Namespace) -> Any:
    x, y = data.two_series(arguments)
    return tsdep.nbls(
        y,
        x,
        power=arguments.power,
        bandwidth=arguments.bandwidth,
        method=arguments.method,
        missing=arguments.missing,
    )
