"""Test whether two series are independent, by one method."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

import tsdep
from tsdep import _core
from tsdep._cli import data, flags

PURPOSE = "run one test of independence on two series"
USAGE = "--x COL --y COL"
EXAMPLE = "prices.csv --x oil --y gas --transform logdiff --method ecf"

_METHODS = {name.replace("_", "-"): test for name, test in _core.TESTS.items()}
_KERNELS = _core.CHOICES["kernel"]
_OPTIONS = ("calibration", "kernel", "bandwidth", "max_lag", "span", "direction", "moments")


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_two_series(parser, "the first series", "the second series")
    add_test_options(parser)
    flags.add_data(parser, pair=True)
    flags.add_output(parser)


def add_test_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the test").add_argument
    purposes = "; ".join(f"{name}: {test['purpose']}" for name, test in _METHODS.items())
    add("--method", choices=_METHODS, default="spectral", help=f"{purposes} (default: spectral)")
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
    add("--max-lag", metavar="M", type=int, help="the longest lag, for haugh and koch-yang")
    add("--span", metavar="I", type=int, help="for koch-yang: sum I + 1 neighbouring lags")
    add(
        "--direction",
        choices=_core.CHOICES["direction"],
        help="the lags to test, for ecf, hong and haugh (default: both)",
    )
    add("--moments", metavar="M", type=int, nargs=2, help="for ecf: 2 2 tests volatility")


def chosen_test(arguments: Namespace) -> tuple[Callable[..., Any], dict[str, Any]]:
    function = getattr(tsdep, arguments.method.replace("-", "_") + "_test")
    return function, flags.given(arguments, _OPTIONS, _METHODS[arguments.method]["defaults"])


def run(arguments: Namespace) -> Any:
    function, options = chosen_test(arguments)
    return function(*data.two_series(arguments), missing=arguments.missing, **options)
