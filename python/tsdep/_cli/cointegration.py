"""Ask whether series share a component with more memory than what it leaves unexplained.

  test  of no cointegration between the first column and the others
  rank  the number of cointegrating relations among the columns

With --power 2 the columns are returns, and the question is about their volatility.
"""

from argparse import ArgumentParser, Namespace
from typing import Any

from tsdep import cointegration
from tsdep._cli import data, flags

PURPOSE = "test for fractional cointegration, or count its relations"
USAGE = "[--columns COL COL ...]"
EXAMPLE = "macro.csv --columns realcons realgdp"


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--columns",
        metavar="COL",
        type=flags.text,
        nargs="+",
        default=[],
        help="two or more, by name or number (default: every series in the file)",
    )
    add("--method", choices=("test", "rank"), default="test", help="default: test")
    add("--power", metavar="P", type=int, default=1, help="2 for returns (default: 1)")
    add("--bandwidth", metavar="M", type=int, help="how many frequencies")
    flags.add_data(parser)
    flags.add_output(parser)
    parser.set_defaults(against=[], given=[])


def run(arguments: Namespace) -> Any:
    frame, *_ = data.many_series(arguments)
    options = {name: getattr(arguments, name) for name in ("power", "bandwidth", "missing")}
    if arguments.method == "rank":
        return cointegration.rank(frame, **options)
    return cointegration.test(frame.iloc[:, 0], frame.iloc[:, 1:], **options)
