"""The results of the pair tests."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tsdep._cleaning.record import Cleaning, cleaning_facts
from tsdep._docs import documented
from tsdep._independence import wording
from tsdep._independence.settings import Calibration, Direction, Prewhiten, Weight
from tsdep._options import Floats, Kernel, Objective
from tsdep._output.plots import spectra
from tsdep._output.plots.lags import draw_contributions
from tsdep._output.result import Result, plain
from tsdep._output.summary import Summary, format_pvalue
from tsdep._spectral.models import Model
from tsdep._spectral.whittle import WhittleResult, whittle_result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Facts = list[tuple[str, str]]


@documented
@dataclass(frozen=True, eq=False)
class PairTestResult(Result):
    """What every test of two series reports. Print it for the finding in words.

    Attributes
    ----------
    $field.names
    statistic : float
        The statistic as the test's paper defines it, whatever the calibration.
    pvalue : float
        The p-value of the hypothesis that the series are independent.
    $field.logpvalue
    $field.nobs
    calibration : str
        The one that gave the p-value, and so never "auto".
    $field.warnings
    pvalue_floor : float
        With the shift, the p-value that a link at the strongest lag may have however strong it is.
        The other calibrations have no floor, and it is 0.
    $field.cleaning

    Examples
    --------
    $example.macro
    >>> result = tsdep.hong_test(jobless, growth)
    >>> isinstance(result, tsdep.PairTestResult), result.names, result.nobs
    (True, ('unemp', 'realgdp'), 202)
    """

    names: tuple[str, str]
    statistic: float
    pvalue: float
    logpvalue: float
    nobs: int
    calibration: Calibration
    warnings: tuple[str, ...]
    pvalue_floor: float = field(default=0.0, kw_only=True)
    cleaning: tuple[Cleaning, Cleaning] | None = field(default=None, kw_only=True, repr=False)

    def _describe(self, title: str, claim: str, details: list[str], settings: Facts) -> Summary:
        paragraphs = [wording.finding(claim, self.pvalue, self.logpvalue), *details]
        if self.calibration == "shift":
            paragraphs.append(wording.shift_floor(self.nobs, self.pvalue_floor))
        facts = [
            ("null hypothesis", f"{self.names[0]} and {self.names[1]} are independent"),
            ("alternative", claim),
            ("statistic", f"{self.statistic:.4g}"),
            ("p-value", format_pvalue(self.logpvalue).removeprefix("= ")),
            ("calibration", wording.CALIBRATIONS[self.calibration]),
            ("observations", f"{self.nobs:,}"),
            *settings,
            *cleaning_facts(self.cleaning),
        ]
        return Summary(title, paragraphs, facts, warnings=self.warnings)


@documented
@dataclass(frozen=True, eq=False)
class SpectralTestResult(PairTestResult):
    """The result of ``spectral_test``, with the fits by which it whitened the series.

    Attributes
    ----------
    $inherited
    $field.kernel
    objective : str
        What the fits minimised.
    fits : pair of WhittleResult or None
        Each series' fit, or None where its spectrum was known.

    Examples
    --------
    $example.delayed
    >>> result = tsdep.spectral_test(x, y)
    >>> result.pvalue < 1e-6, result.bandwidth
    (True, 19)
    """

    kernel: Kernel
    bandwidth: float
    objective: Objective
    # As the core gave them, with their models: dressing them takes as long as a short test.
    _fits: tuple[tuple[dict[str, Any], Model] | None, ...] = field(repr=False)

    @cached_property
    @documented
    def fits(self) -> tuple[WhittleResult | None, WhittleResult | None]:
        """Each series' Whittle fit, or None where its spectrum was known.

        Examples
        --------
        $example.delayed
        >>> print(tsdep.spectral_test(x, y).fits[1].model)
        ARFIMA(1, d, 0)
        """
        return self._fit(0), self._fit(1)

    def _fit(self, side: int) -> WhittleResult | None:
        if (held := self._fits[side]) is None:
            return None
        raw, model = held
        warnings = tuple(message for _, message in raw["warnings"])
        return whittle_result(raw, self.names[side], model, self.objective, warnings)

    @documented
    def to_dict(self) -> dict[str, Any]:
        """Give the fields and the fits as plain JSON types.

        Returns
        -------
        dict
            By name, with None for infinity and NaN.

        Examples
        --------
        $example.delayed
        >>> tsdep.spectral_test(x, y).to_dict()["fits"][1]["name"]
        'y'
        """
        return super().to_dict() | {"fits": plain(self.fits)}

    @documented
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the fitted spectra by which the series were whitened.

        Parameters
        ----------
        $argument.ax

        Returns
        -------
        $field.axes

        Examples
        --------
        $example.delayed
        >>> ax = tsdep.spectral_test(x, y).plot()
        """
        # The units of the two series differ; the shapes are what can be compared.
        units = (f and replace(f, params=f.params | {"sigma2": 2 * np.pi}) for f in self.fits)
        shapes = [None if fit is None else (str(fit.model), fit.spectrum) for fit in units]
        title = f"Spectra removed before the test (p {format_pvalue(self.logpvalue)})"
        return spectra.plot_whitening(ax, self.names, shapes, self.nobs, title)

    def _summary(self) -> Summary:
        settings = [("kernel", f"{self.kernel}, bandwidth {self.bandwidth:g}")]
        for name, fit in zip(self.names, self.fits, strict=True):
            model = "a known spectrum"
            if fit is not None:
                memory = (f", {k} = {v:.2f}" for k, v in fit.params.items() if k in ("d", "hurst"))
                model = f"{fit.model}{''.join(memory)}"
            settings.append((f"model of {name}", model))
        claim = f"{self.names[0]} and {self.names[1]} are correlated at some lag"
        return self._describe("Spectral test of independence (Shao)", claim, [], settings)


@documented
@dataclass(frozen=True, eq=False)
class LagTestResult(PairTestResult):
    """The result of a test on residuals, which also says at which lags the dependence lies.

    Attributes
    ----------
    $inherited
    lags : numpy.ndarray
        The lags that were tested. At a positive lag y leads.
    contributions : numpy.ndarray
        The part of the statistic at each of ``lags``. They add up to it.
    peak_lag : int
        The lag with the largest contribution. It means little unless the test rejects.
    peak_correlation : float or None
        The correlation at that lag, of the residuals or of their powers. None for ``ecf_test`` with
        a moment of 0.
    direction : {"both", "x_leads", "y_leads"}
        Which lags were summed.
    $field.filters

    Examples
    --------
    $example.delayed
    >>> result = tsdep.hong_test(x, y)
    >>> result.peak_lag, round(result.peak_correlation, 2)
    (2, 0.41)
    """

    lags: NDArray[np.int64] = field(repr=False)
    contributions: Floats = field(repr=False)
    peak_lag: int
    peak_correlation: float | None
    direction: Direction
    prewhiten: Prewhiten
    orders: tuple[int, int]
    memory: tuple[float, float]

    @documented
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the contribution of each lag.

        Parameters
        ----------
        $argument.ax

        Returns
        -------
        $field.axes

        Examples
        --------
        $example.delayed
        >>> ax = tsdep.hong_test(x, y).plot()
        """
        title = f"Dependence of {' and '.join(self.names)} by lag"
        title += f" (p {format_pvalue(self.logpvalue)})"
        peak = self.peak_lag if wording.is_evidence(self.pvalue) else None
        return draw_contributions(ax, self.lags, self.contributions, peak, self.names, title)

    def _describe_lags(self, title: str, link: str, settings: Facts) -> Summary:
        when = {
            "both": "at some lag",
            "x_leads": f"with {self.names[0]} leading",
            "y_leads": f"with {self.names[1]} leading",
        }
        details = []
        if wording.is_evidence(self.pvalue):
            size = self.peak_correlation
            strength = "" if size is None else f", with a correlation of {size:.2f}"
            where = wording.timing(self.names, self.peak_lag)
            details.append(f"The link is strongest where {where}{strength}.")
        filters = wording.filters(self.names, self.prewhiten, self.orders, self.memory)
        settings = [*settings, ("prewhitening", filters)]
        return self._describe(title, f"{link} {when[self.direction]}", details, settings)

    def _correlated(self) -> str:
        return f"{self.names[0]} and {self.names[1]} are correlated"


@documented
@dataclass(frozen=True, eq=False)
class HongTestResult(LagTestResult):
    """The result of ``hong_test``.

    Attributes
    ----------
    $inherited
    $field.kernel

    Examples
    --------
    $example.delayed
    >>> result = tsdep.hong_test(x, y)
    >>> round(result.statistic, 1), result.kernel, result.bandwidth
    (17.9, 'bartlett', 10)
    """

    kernel: Kernel
    bandwidth: float

    def _summary(self) -> Summary:
        settings = [("kernel", f"{self.kernel}, bandwidth {self.bandwidth:g}")]
        return self._describe_lags(
            "Cross-correlation test (Hong's Q)", self._correlated(), settings
        )


@documented
@dataclass(frozen=True, eq=False)
class EcfTestResult(LagTestResult):
    """The result of ``ecf_test``.

    Attributes
    ----------
    $inherited
    $field.kernel
    moments : pair of int
        What was looked at in x and in y: a power, or 0 for the whole distribution.
    weight : {"gaussian", "laplace"}
        The density that weighted the characteristic function.
    scale : float
        Its standard deviation.
    ranks : pair of int
        The number of features that stood for each series, with which the time grows.
    tolerance : float
        The largest share of the sum's mean under independence that each step of that approximation
        leaves out. It is 0 unless a moment is 0.

    Examples
    --------
    $example.delayed
    >>> result = tsdep.ecf_test(x, y, moments=(2, 2))
    >>> result.peak_lag, result.ranks, result.tolerance
    (2, (1, 1), 0.0)
    """

    kernel: Kernel
    bandwidth: float
    moments: tuple[int, int]
    weight: Weight
    scale: float
    ranks: tuple[int, int]
    tolerance: float

    def _summary(self) -> Summary:
        aspects = {0: "{}", 1: "the mean of {}", 2: "the volatility of {}"}
        x, y = (
            aspects.get(m, f"moment {m} of {{}}").format(name)
            for m, name in zip(self.moments, self.names, strict=True)
        )
        link = f"{x} and {y} are related" + (", linearly or not," if 0 in self.moments else "")
        settings = [("kernel", f"{self.kernel}, bandwidth {self.bandwidth:g}")]
        if 0 in self.moments:
            settings.append(("weight", f"{self.weight}, scale {self.scale:g}"))
        title = f"Characteristic-function test (Hong's C{self.moments})"
        return self._describe_lags(title, link, settings)


@documented
@dataclass(frozen=True, eq=False)
class HaughTestResult(LagTestResult):
    """The result of ``haugh_test``.

    Attributes
    ----------
    $inherited
    $field.max_lag
    modified : bool
        Whether the statistic is ``S*``, or plain ``S``.

    Examples
    --------
    $example.delayed
    >>> tsdep.haugh_test(x, y, max_lag=3).lags.tolist()
    [-3, -2, -1, 0, 1, 2, 3]
    """

    max_lag: int
    modified: bool

    def _summary(self) -> Summary:
        title = f"Portmanteau test (Haugh's {'S*' if self.modified else 'S'})"
        return self._describe_lags(title, self._correlated(), [("lags", f"up to {self.max_lag}")])


@documented
@dataclass(frozen=True, eq=False)
class KochYangTestResult(LagTestResult):
    """The result of ``koch_yang_test``. Its ``direction`` is always "both".

    Attributes
    ----------
    $inherited
    $field.max_lag
    span : int
        One less than the number of neighbouring correlations in each sum.

    Examples
    --------
    $example.delayed
    >>> result = tsdep.koch_yang_test(x, y, span=2)
    >>> result.pvalue < 1e-3, result.max_lag
    (True, 10)
    """

    max_lag: int
    span: int

    def _summary(self) -> Summary:
        settings = [("lags", f"up to {self.max_lag}, summed {self.span + 1} at a time")]
        return self._describe_lags(
            "Pattern test (Koch and Yang's r*)", self._correlated(), settings
        )
