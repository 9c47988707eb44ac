"""Tests of white noise and of goodness of fit."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
from tsdep._errors import InputError, emit
from tsdep._input.series import read_series
from tsdep._options import Missing, Rng, whole_number
from tsdep._spectral.models import KnownSpectrum, Model
from tsdep._spectral.whittle import WhittleResult, whittle_result
from tsdep.fdel._calibration import Method, PlainMethod, read_calibration
from tsdep.fdel._ratio_test import RatioTest


@documented
@dataclass(frozen=True, eq=False)
class WhiteNoiseTest(RatioTest):
    """The result of ``white_noise_test``.

    Attributes
    ----------
    $inherited
    lags : int
        The longest lag that was tested.

    Examples
    --------
    $example.autoregression
    >>> fdel.white_noise_test(x, lags=3, draws=99).hypothesis
    'x has no autocorrelation at lags 1 to 3'
    """

    lags: int

    def _title(self) -> str:
        return f"Empirical likelihood test of white noise in {self.name}"


@documented
@dataclass(frozen=True, eq=False)
class GoodnessOfFit(RatioTest):
    """The result of ``goodness_of_fit``.

    Attributes
    ----------
    $inherited
    fit : tsdep.WhittleResult or None
        The fit of the model; None for a known spectrum.

    Examples
    --------
    >>> from tsdep import ARMA
    $example.autoregression
    >>> round(fdel.goodness_of_fit(x, ARMA(1), draws=99).fit.params["ar1"], 2)
    0.46
    """

    fit: WhittleResult | None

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


@documented
def white_noise_test(
    x: ArrayLike,
    *,
    lags: int = 10,
    calibration: Method = "auto",
    draws: int | None = None,
    rng: Rng = None,
    missing: Missing = "raise",
) -> WhiteNoiseTest:
    """Test that a series has no autocorrelation up to a given lag.

    Parameters
    ----------
    $argument.series
    lags : int, default 10
        The longest lag: at most 400, and about a third of the length.
    calibration : {"auto", "asymptotic", "simulated", "mixture"}
        How the statistic becomes a p-value.

        - ``"auto"``: simulation, until the series is long enough for the limit that fits it: 8,192
          values, or 800 for each lag if that is more.
        - ``"asymptotic"``: the chi-square limit, which rejects too often in a short series.
        - ``"simulated"``: the statistic's law when the centred values get random signs, which
          allows for heavy tails and clustered volatility.
        - ``"mixture"``: the limit when volatility clusters.
    $argument.draws
    $argument.missing

    Returns
    -------
    WhiteNoiseTest
        The statistic and its p-value.

    Raises
    ------
    $warning.input

    Warns
    -----
    $warning.wanders
    $warning.rows

    References
    ----------
    $paper.nordman_lahiri

    Examples
    --------
    Returns with clustered volatility are white noise, and their sizes are not:

    >>> from tsdep import fdel, simulate
    >>> returns = simulate.stochastic_volatility(1000, rng=0)
    >>> fdel.white_noise_test(returns, lags=5, draws=199).pvalue < 0.05
    False
    >>> fdel.white_noise_test(abs(returns), lags=5, draws=199).pvalue < 0.05
    True
    """
    lags = whole_number("lags", lags, least=1)
    options = read_calibration(calibration, draws, rng)
    sample = read_series({"x": x}, missing)
    name = sample.names[0]
    raw = _core.fdel_white_noise_test(sample.values[0], lags, options, name)
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    span = "lag 1" if lags == 1 else f"lags 1 to {lags}"
    return WhiteNoiseTest(name, f"{name} has no autocorrelation at {span}", lags=lags, **raw)


@documented
def goodness_of_fit(
    x: ArrayLike,
    model: Model | KnownSpectrum,
    *,
    calibration: PlainMethod = "auto",
    draws: int | None = None,
    rng: Rng = None,
    missing: Missing = "raise",
) -> GoodnessOfFit:
    """Test that a series has a given spectrum, or one from a given model.

    With I the periodogram and f a known spectrum, the test asks whether I / f has mean 1. For a
    model it asks whether I / f varies as it should at the fit, that is, whether its square has
    mean 2.

    Parameters
    ----------
    $argument.series
    model : ARFIMA, ARMA, FGN, CustomModel or callable
        A model to fit, or a function of angular frequency that is the spectral density itself,
        scale included. That of white noise is its variance over 2 pi.
    calibration : {"auto", "asymptotic", "simulated"}
        How the statistic becomes a p-value: by the chi-square limit, or by its law on series that
        are drawn from the known or the fitted spectrum. ``"auto"`` simulates below 8,192 values for
        a known spectrum, 20,000 for a model, and 100,000 for data that are not Gaussian.
    $argument.draws
    $argument.missing

    Returns
    -------
    GoodnessOfFit
        The statistic, its p-value, and the fit of a model.

    Raises
    ------
    $warning.input

    Warns
    -----
    $warning.wanders
    AssumptionWarning
        If the innovations are not Gaussian, as the theory of both tests assumes.
    ConvergenceWarning
        If the fit of the model ends at a bound or does not converge.
    $warning.rows

    Notes
    -----
    Heavy tails and clustered volatility make the test of a known spectrum reject a true one, under
    any calibration, and a short series may not show them. Test a model instead.

    References
    ----------
    $paper.nordman_lahiri

    Examples
    --------
    >>> from tsdep import ARMA, fdel, simulate
    >>> x = simulate.arfima(1000, ar=[0.5, -0.6], rng=0)
    >>> [fdel.goodness_of_fit(x, ARMA(p), draws=199).pvalue < 0.05 for p in (1, 2)]
    [True, False]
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
