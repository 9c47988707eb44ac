"""Test whether two series are independent, by one method."""

from argparse import ArgumentParser, Namespace
from typing import Any

import tsdep
from tsdep import _core
from tsdep._cli import cleaning, data, flags

PURPOSE = "run one test of independence on two series"
USAGE = "--x COL --y COL"
EXAMPLE = "prices.csv --x oil --y gas --transform logdiff --method ecf"

METHODS = {name.replace("_", "-"): test for name, test in _core.TESTS.items()}
_KERNELS = _core.CHOICES["kernel"]
OPTIONS = ("clean", "calibration", "kernel", "bandwidth", "max_lag", "span", "direction", "moments")


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_two_series(parser, "the first series", "the second series")
    add_test_options(parser)
    flags.add_data(parser, pair=True)
    flags.add_output(parser)


def add_test_options(parser: ArgumentParser, methods: dict[str, Any] = METHODS) -> None:
    cleaning.add_given(parser)
    add = parser.add_argument_group("the test").add_argument
    purposes = "; ".join(f"{name}: {test['purpose']}" for name, test in methods.items())
    add("--method", choices=methods, default="spectral", help=f"{purposes} (default: spectral)")
    add(
        "--clean",
        action="store_true",
        default=None,
        help="take out seasons, breaks and trends first",
    )
    add(
        "--calibration",
        choices=_core.CHOICES["calibration"],
        help="where the p-value comes from (default: auto)",
    )
    add(
        "--kernel",
        choices=_KERNELS,
        metavar="NAME",
        help=f"the weights of the lags: {', '.join(_KERNELS)} (default: bartlett)",
    )
    add("--bandwidth", metavar="M", type=float, help="the kernel's width, in lags")
    add(
        "--max-lag", metavar="M", type=int, help="the longest lag, for haugh, koch-yang and analyze"
    )
    add("--span", metavar="I", type=int, help="for koch-yang: sum I + 1 neighbouring lags")
    add(
        "--direction",
        choices=_core.CHOICES["direction"],
        help="the lags to test, for ecf, hong and haugh (default: both)",
    )
    add("--moments", metavar="M", type=int, nargs=2, help="for ecf: 2 2 tests volatility")


def chosen_options(arguments: Namespace, flagged: tuple[str, ...] = OPTIONS) -> dict[str, Any]:
    return flags.given(arguments, flagged, {"clean", *METHODS[arguments.method]["defaults"]})


def run(arguments: Namespace) -> Any:
    options = chosen_options(arguments)
    pair, given = data.two_series_and_given(arguments, arguments.given)
    function = getattr(tsdep, arguments.method.replace("-", "_") + "_test")
    return function(*pair, given=given, missing=arguments.missing, **options)
