"""Estimate the memory parameter d of one series.

d is 0 for short memory, between 0 and 1/2 for long memory, and 1 for a random walk.

  local-whittle        from the lowest frequencies, with no model of the rest
  exact-local-whittle  the same, and valid for nonstationary series too
  whittle              from a model of the whole spectrum
  spurious             a test of true memory against shifts of level and trends
"""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import Any

import tsdep
from tsdep._cli import cleaning, data, flags
from tsdep._memory.settings import TAPERS

PURPOSE = "estimate the long memory of one series"
USAGE = "[--x COL]"
EXAMPLE = "macro.csv --x infl --method whittle --ar 1"

_LOCAL = ("bandwidth", "detrend", "taper", "seasons")
_ACCEPTED = {
    "local-whittle": (*_LOCAL, "noise", "shifts"),
    "exact-local-whittle": _LOCAL,
    "whittle": flags.MODEL_OPTIONS,
    "spurious": ("bandwidth", "trim", "no_prewhiten"),
}


def _bandwidth(argument: str) -> int | str:
    try:
        return argument if argument == "bootstrap" else int(argument)
    except ValueError:
        raise ArgumentTypeError(f"{argument!r} is neither a whole number nor 'bootstrap'") from None


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_one_series(parser)
    add = parser.add_argument
    add(
        "--method",
        choices=_ACCEPTED,
        metavar="NAME",
        default="local-whittle",
        help="one of the above (default: local-whittle)",
    )
    add("--bandwidth", metavar="M", type=_bandwidth, help="how many frequencies, or bootstrap")
    add = parser.add_argument_group("for the local Whittle methods").add_argument
    add("--noise", action="store_true", default=None, help="allow for added noise")
    add("--shifts", action="store_true", default=None, help="allow for shifts of level")
    add("--detrend", metavar="DEGREE", type=int, help="take out a polynomial; 1 is a line")
    add("--taper", choices=TAPERS, help="for a trending or nonstationary series")
    add("--seasons", metavar="P", nargs="+", help="to take out: auto, or periods such as 7 or 1D")
    add = parser.add_argument_group("for --method spurious").add_argument
    add("--trim", metavar="SHARE", type=float, help="where the sums start (default: 0.02)")
    add("--no-prewhiten", action="store_true", default=None, help="keep the short-run dynamics")
    flags.add_model(parser, "whittle")
    flags.add_data(parser)
    flags.add_output(parser)


def run(arguments: Namespace) -> Any:
    names = dict.fromkeys(name for accepted in _ACCEPTED.values() for name in accepted)
    options = flags.given(arguments, names, _ACCEPTED[arguments.method])
    x = data.one_series(arguments)
    if arguments.method == "whittle":
        return tsdep.whittle(x, flags.model(arguments), missing=arguments.missing)
    if arguments.method == "spurious":
        options["prewhiten"] = not options.pop("no_prewhiten", False)
        return tsdep.spurious_memory_test(x, missing=arguments.missing, **options)
    if "seasons" in options:
        options["seasons"] = cleaning.seasons(arguments)
    exact = arguments.method == "exact-local-whittle"
    return tsdep.local_whittle(x, exact=exact, missing=arguments.missing, **options)
