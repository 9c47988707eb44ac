"""Estimate or test the spectrum of one series by empirical likelihood.

autocorrelation        autocorrelations, with confidence intervals
whittle                the parameters of a model, with confidence intervals
spectral-distribution  the share of the variance up to each of --frequencies
white-noise            a test that there is no autocorrelation
goodness-of-fit        a test that a model fits
"""

from argparse import ArgumentParser, Namespace
from typing import Any

from tsdep import fdel
from tsdep._cli import data, flags
from tsdep._errors import InputError
from tsdep._options import whole_number

PURPOSE = "intervals and tests for one series by empirical likelihood"
USAGE = "[--x COL]"
EXAMPLE = "macro.csv --x unemp --transform diff --method white-noise --lags 8"

_ACCEPTED = {
    "autocorrelation": ("lags", "taper"),
    "whittle": (*flags.MODEL_OPTIONS, "taper"),
    "spectral-distribution": ("frequencies", "taper"),
    "white-noise": ("lags",),
    "goodness-of-fit": flags.MODEL_OPTIONS,
}


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_one_series(parser)
    add = parser.add_argument
    add(
        "--method",
        choices=_ACCEPTED,
        metavar="NAME",
        default="autocorrelation",
        help="one of the above (default: autocorrelation)",
    )
    add(
        "--lags",
        metavar="K",
        type=int,
        help="use lags 1 to K (default: 1 for autocorrelation, 10 for white-noise)",
    )
    add("--frequencies", metavar="F", type=float, nargs="+", help="in radians, between 0 and pi")
    add(
        "--calibration",
        choices=("auto", "asymptotic", "simulated", "mixture"),
        help="the chi-square limit; a simulation, which is truer in a short series; or, but for "
        "goodness of fit, the limit when volatility clusters (default: auto, which chooses)",
    )
    add("--taper", metavar="SHARE", type=float, help="for intervals: taper this share, from 0 to 1")
    flags.add_model(parser, "whittle and goodness-of-fit")
    flags.add_data(parser)
    flags.add_output(parser)


def run(arguments: Namespace) -> Any:
    names = ("lags", "frequencies", "taper", *flags.MODEL_OPTIONS)
    options = flags.given(arguments, names, _ACCEPTED[arguments.method])
    common = {"missing": arguments.missing}
    if arguments.calibration:
        common["calibration"] = arguments.calibration
    x = data.one_series(arguments)
    if arguments.method == "white-noise":
        return fdel.white_noise_test(x, **options, **common)
    if arguments.method == "goodness-of-fit":
        return fdel.goodness_of_fit(x, flags.model(arguments), **common)
    return fdel.fit(x, _equations(arguments), taper=arguments.taper, **common)


def _equations(arguments: Namespace) -> fdel.Equations:
    if arguments.method == "whittle":
        return fdel.whittle_score(flags.model(arguments))
    if arguments.method == "autocorrelation":
        lags = whole_number("--lags", 1 if arguments.lags is None else arguments.lags, least=1)
        return fdel.autocorrelation(range(1, lags + 1))
    if arguments.frequencies is None:
        raise InputError("--method spectral-distribution needs --frequencies; give one or more")
    return fdel.spectral_distribution(arguments.frequencies)
