"""Dependence in and between time series with long memory, nonlinear links or volatility."""

from tsdep import cointegration, datasets, fdel, hermite, simulate
from tsdep._analysis.findings import Check
from tsdep._analysis.report import Report, analyze
from tsdep._cleaning.function import Cleaned, clean
from tsdep._cleaning.record import Cleaning
from tsdep._errors import (
    AssumptionWarning,
    ConvergenceWarning,
    DataWarning,
    InputError,
    NonstationarityWarning,
    TsdepWarning,
)
from tsdep._independence.correlation import CrossCorrelation, cross_correlation
from tsdep._independence.functions import (
    ecf_test,
    haugh_test,
    hong_test,
    koch_yang_test,
    spectral_test,
)
from tsdep._independence.results import (
    EcfTestResult,
    HaughTestResult,
    HongTestResult,
    KochYangTestResult,
    LagTestResult,
    PairTestResult,
    SpectralTestResult,
)
from tsdep._memory.fractional import fractional_difference
from tsdep._memory.local_whittle import LocalWhittleResult, local_whittle
from tsdep._memory.spurious import SpuriousMemoryResult, spurious_memory_test
from tsdep._runtime import build_info, get_num_threads, set_num_threads
from tsdep._screen.function import screen
from tsdep._screen.result import ScreenResult
from tsdep._spectral.models import ARFIMA, ARMA, FGN, CustomModel
from tsdep._spectral.spectra import Periodogram, SmoothedSpectrum, periodogram, smoothed_spectrum
from tsdep._spectral.whittle import WhittleResult, whittle
from tsdep.cointegration._nbls import NblsResult, nbls

__version__: str = build_info()["version"]

__all__ = [
    "ARFIMA",
    "ARMA",
    "FGN",
    "AssumptionWarning",
    "Check",
    "Cleaned",
    "Cleaning",
    "ConvergenceWarning",
    "CrossCorrelation",
    "CustomModel",
    "DataWarning",
    "EcfTestResult",
    "HaughTestResult",
    "HongTestResult",
    "InputError",
    "KochYangTestResult",
    "LagTestResult",
    "LocalWhittleResult",
    "NblsResult",
    "NonstationarityWarning",
    "PairTestResult",
    "Periodogram",
    "Report",
    "ScreenResult",
    "SmoothedSpectrum",
    "SpectralTestResult",
    "SpuriousMemoryResult",
    "TsdepWarning",
    "WhittleResult",
    "analyze",
    "build_info",
    "clean",
    "cointegration",
    "cross_correlation",
    "datasets",
    "ecf_test",
    "fdel",
    "fractional_difference",
    "get_num_threads",
    "haugh_test",
    "hermite",
    "hong_test",
    "koch_yang_test",
    "local_whittle",
    "nbls",
    "periodogram",
    "screen",
    "set_num_threads",
    "simulate",
    "smoothed_spectrum",
    "spectral_test",
    "spurious_memory_test",
    "whittle",
]

# Pickles and tracebacks then use the public names, which no later release may move.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
