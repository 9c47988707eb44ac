"""Frequency-domain empirical likelihood (Nordman and Lahiri, 2006).

Estimates, intervals and tests for parameters of a spectrum, under short or long memory and with no
model for the distribution of the data.

Examples
--------
>>> from tsdep import fdel, simulate
>>> x = simulate.arfima(1000, ar=[0.5], rng=0)
>>> fdel.fit(x, fdel.autocorrelation(1)).conf_int().round(2).tolist()
[[0.41, 0.51]]
"""

from tsdep.fdel._equations import (
    Equations,
    autocorrelation,
    spectral_distribution,
    spectral_mean,
    whittle_score,
)
from tsdep.fdel._estimate import fit, log_ratio
from tsdep.fdel._fit import Fit
from tsdep.fdel._ratio_test import ParameterTest, RatioTest
from tsdep.fdel._sets import Interval, Region
from tsdep.fdel._solver import EmpiricalLikelihood, empirical_likelihood
from tsdep.fdel._spectrum_tests import (
    GoodnessOfFit,
    WhiteNoiseTest,
    goodness_of_fit,
    white_noise_test,
)

__all__ = [
    "EmpiricalLikelihood",
    "Equations",
    "Fit",
    "GoodnessOfFit",
    "Interval",
    "ParameterTest",
    "RatioTest",
    "Region",
    "WhiteNoiseTest",
    "autocorrelation",
    "empirical_likelihood",
    "fit",
    "goodness_of_fit",
    "log_ratio",
    "spectral_distribution",
    "spectral_mean",
    "white_noise_test",
    "whittle_score",
]

# Pickles and tracebacks then use the public names, which no later release may move.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
