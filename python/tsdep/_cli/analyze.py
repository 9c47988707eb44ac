"""Say in plain words whether two series are related, how, and which one leads.

Each series is first cleaned of its seasons, breaks, trend and own past. Up to four tests then look
for linear, volatility and general dependence, and one overall p-value allows for all of them.
"""

from argparse import ArgumentParser, Namespace

import tsdep
from tsdep._cli import cleaning, data, flags

PURPOSE = "start here: a report in plain words on two series"
USAGE = "--x COL --y COL"
EXAMPLE = "prices.csv --x oil --y gas --transform logdiff --html report.html"


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_two_series(parser, "the first series", "the second series")
    parser.add_argument(
        "--level",
        metavar="P",
        type=float,
        default=0.05,
        help="the p-value that counts as evidence (default: 0.05)",
    )
    parser.add_argument(
        "--max-lag", metavar="M", type=int, help="the longest delay, in rows (default: n / 8)"
    )
    cleaning.add_seasons(parser)
    flags.add_data(parser, pair=True)
    flags.add_output(parser)


def run(arguments: Namespace) -> tsdep.Report:
    x, y = data.two_series(arguments)
    return tsdep.analyze(
        x,
        y,
        level=arguments.level,
        seasons=cleaning.seasons(arguments),
        max_lag=arguments.max_lag,
        missing=arguments.missing,
    )
