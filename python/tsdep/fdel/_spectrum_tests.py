"""Tests of white noise and of goodness of fit."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._errors import InputError, emit
from tsdep._input.series import read_series
from tsdep._options import Missing, Rng, whole_number
from tsdep._spectral.models import KnownSpectrum, Model
from tsdep._spectral.whittle import WhittleResult, whittle_result
from tsdep.fdel._calibration import Method, PlainMethod, read_calibration
from tsdep.fdel._ratio_test import RatioTest


@dataclass(frozen=True, eq=False)
class WhiteNoiseTest(RatioTest):
    lags: int

    def _title(self) -> str:
        return f"Empirical likelihood test of white noise in {self.name}"


@dataclass(frozen=True, eq=False)
class GoodnessOfFit(RatioTest):
    fit: WhittleResult | None  # of a model; None for a known spectrum

    def _title(self) -> str:
        return f"Empirical likelihood test of goodness of fit to {self.name}"

    def _details(self) -> list[tuple[str, str]]:
        if self.fit is None:
            return []
        return [("Whittle fit", ", ".join(f"{k} = {v:.4g}" for k, v in self.fit.params.items()))]

    def _caveats(self) -> list[str]:
        if self.fit is not None or self.pvalue > 0.05:
            return []
        return [
            "This test assumes Gaussian data. Heavy tails or clustered volatility make it reject "
            "a true spectrum, and a short series may not show them. To judge the spectrum's shape "
            "alone, test a model."
        ]


def white_noise_test(
    x: ArrayLike,
    *,
    lags: int = 10,
    calibration: Method = "auto",
    draws: int | None = None,
    rng: Rng = None,
    missing: Missing = "raise",
) -> WhiteNoiseTest:
    """Test that the autocorrelations at lags 1..lags are all zero.

    "simulated" gives the values of x random signs, which allows for heavy tails and clustered
    volatility. "asymptotic" is the chi-square limit, and "mixture" the limit when volatility
    clusters. "auto" simulates until the series is long enough for the limit that fits it.
    """
    lags = whole_number("lags", lags, least=1)
    options = read_calibration(calibration, draws, rng)
    sample = read_series({"x": x}, missing)
    name = sample.names[0]
    raw = _core.fdel_white_noise_test(sample.values[0], lags, options, name)
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    span = "lag 1" if lags == 1 else f"lags 1 to {lags}"
    return WhiteNoiseTest(name, f"{name} has no autocorrelation at {span}", lags=lags, **raw)


def goodness_of_fit(
    x: ArrayLike,
    model: Model | KnownSpectrum,
    *,
    calibration: PlainMethod = "auto",
    draws: int | None = None,
    rng: Rng = None,
    missing: Missing = "raise",
) -> GoodnessOfFit:
    """Test a spectrum, or a family of them, against the periodogram I. Both assume Gaussian data.

    A function of angular frequency is the spectral density f itself, scale included, and the test
    asks whether I / f has mean 1. A model is fitted, and the test asks whether I / f varies as it
    should, that is, whether its square has mean 2.
    """
    if not isinstance(model, Model) and (not callable(model) or isinstance(model, type)):
        raise InputError(
            f"model is {model!r}; give ARFIMA(p, q), ARMA(p, q), FGN(), CustomModel(...) or a "
            "function of angular frequency"
        )
    options = read_calibration(calibration, draws, rng)
    sample = read_series({"x": x}, missing)
    values, name = sample.values[0], sample.names[0]
    if not isinstance(model, Model):
        raw = _core.fdel_spectrum_test(values, model, options, name)
        raw["warnings"] = emit(sample.notes, raw["warnings"])
        return GoodnessOfFit(name, f"{name} has the given spectrum", fit=None, **raw)
    raw = _core.fdel_model_test(values, model, options, name)
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    messages = tuple(message for _, message in raw["fit"]["warnings"])
    raw["fit"] = whittle_result(raw["fit"], name, model, "whittle", messages, values.copy())
    return GoodnessOfFit(name, f"the spectrum of {name} is that of {raw['fit'].model}", **raw)
