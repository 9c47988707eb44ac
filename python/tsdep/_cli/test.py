"""Test whether two series are independent, by one method.

spectral   linear dependence, in series that may have long memory
ecf        dependence of any kind, through characteristic functions
hong       linear dependence, with more weight on short lags
haugh      linear dependence, with equal weight up to a lag
koch-yang  linear dependence that is spread over neighbouring lags
"""

import inspect
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

import tsdep
from tsdep._cli import data, flags

PURPOSE = "run one test of independence on two series"
USAGE = "--x COL --y COL"
EXAMPLE = "prices.csv --x oil --y gas --transform logdiff --method ecf"

_METHODS = ("spectral", "ecf", "hong", "haugh", "koch-yang")
_KERNELS = ("bartlett", "tukey", "parzen", "daniell", "quadratic_spectral", "truncated")
_OPTIONS = ("calibration", "kernel", "bandwidth", "max_lag", "span", "direction", "moments")


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_two_series(parser, "the first series", "the second series")
    add_test_options(parser)
    flags.add_data(parser, pair=True)
    flags.add_output(parser)


def add_test_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the test").add_argument
    add("--method", choices=_METHODS, default="spectral", help="default: spectral")
    add(
        "--calibration",
        choices=("auto", "asymptotic", "mixture", "shift"),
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
        choices=("both", "x_leads", "y_leads"),
        help="the lags to test, for ecf, hong and haugh (default: both)",
    )
    add("--moments", metavar="M", type=int, nargs=2, help="for ecf: 2 2 tests volatility")


def chosen_test(arguments: Namespace) -> tuple[Callable[..., Any], dict[str, Any]]:
    function = getattr(tsdep, arguments.method.replace("-", "_") + "_test")
    return function, flags.given(arguments, _OPTIONS, inspect.signature(function).parameters)


def run(arguments: Namespace) -> Any:
    function, options = chosen_test(arguments)
    return function(*data.two_series(arguments), missing=arguments.missing, **options)
