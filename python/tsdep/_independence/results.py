"""The results of the pair tests."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tsdep._cleaning.record import Cleaning, cleaning_facts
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


@dataclass(frozen=True, eq=False)
class PairTestResult(Result):
    """What every test of two series reports. `calibration` is the one that was used.

    With the shift, `pvalue_floor` is the p-value that a link at the strongest lag may have however
    strong it is. The other calibrations have no floor, and it is 0. `cleaning` says what was taken
    out of each series, with `clean` or `given`.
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


@dataclass(frozen=True, eq=False)
class SpectralTestResult(PairTestResult):
    """The spectral test, and the fits with which it whitened the series."""

    kernel: Kernel
    bandwidth: float
    objective: Objective
    # As the core gave them, with their models: dressing them takes as long as a short test.
    _fits: tuple[tuple[dict[str, Any], Model] | None, ...] = field(repr=False)

    @cached_property
    def fits(self) -> tuple[WhittleResult | None, WhittleResult | None]:
        """Each series' Whittle fit, or None where its spectrum was known."""
        return self._fit(0), self._fit(1)

    def _fit(self, side: int) -> WhittleResult | None:
        if (held := self._fits[side]) is None:
            return None
        raw, model = held
        warnings = tuple(message for _, message in raw["warnings"])
        return whittle_result(raw, self.names[side], model, self.objective, warnings)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"fits": plain(self.fits)}

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The fitted spectra with which the series were whitened."""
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


@dataclass(frozen=True, eq=False)
class LagTestResult(PairTestResult):
    """A test on residuals, which also says where the dependence sits.

    `contributions` has an entry for each of `lags`, and adds up to the statistic. `peak_lag` has
    the largest; at a positive lag y leads. `orders` and `memory` are the AR orders and the values
    of d with which the two series were prewhitened.
    """

    lags: NDArray[np.int64] = field(repr=False)
    contributions: Floats = field(repr=False)
    peak_lag: int
    peak_correlation: float | None
    direction: Direction
    prewhiten: Prewhiten
    orders: tuple[int, int]
    memory: tuple[float, float]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The contribution of each lag."""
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


@dataclass(frozen=True, eq=False)
class HongTestResult(LagTestResult):
    kernel: Kernel
    bandwidth: float

    def _summary(self) -> Summary:
        settings = [("kernel", f"{self.kernel}, bandwidth {self.bandwidth:g}")]
        return self._describe_lags(
            "Cross-correlation test (Hong's Q)", self._correlated(), settings
        )


@dataclass(frozen=True, eq=False)
class EcfTestResult(LagTestResult):
    """`ranks` counts each series' features; they leave out a share `tolerance` of its variation."""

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


@dataclass(frozen=True, eq=False)
class HaughTestResult(LagTestResult):
    max_lag: int
    modified: bool

    def _summary(self) -> Summary:
        title = f"Portmanteau test (Haugh's {'S*' if self.modified else 'S'})"
        return self._describe_lags(title, self._correlated(), [("lags", f"up to {self.max_lag}")])


@dataclass(frozen=True, eq=False)
class KochYangTestResult(LagTestResult):
    max_lag: int
    span: int

    def _summary(self) -> Summary:
        settings = [("lags", f"up to {self.max_lag}, summed {self.span + 1} at a time")]
        return self._describe_lags(
            "Pattern test (Koch and Yang's r*)", self._correlated(), settings
        )
