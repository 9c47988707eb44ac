"""Whittle estimation of a parametric spectrum."""

import dataclasses
import functools
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._errors import emit
from tsdep._input.arrays import to_floats
from tsdep._input.series import read_series
from tsdep._options import Floats, Missing, Objective, real_number
from tsdep._output.plots import spectra
from tsdep._output.result import Result
from tsdep._output.summary import Summary
from tsdep._spectral.models import ARFIMA, ARMA, Model, checked_model
from tsdep._spectral.spectra import periodogram

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class WhittleResult(Result):
    """A fitted spectrum. `cov` follows the order of `params`, which ends with sigma2.

    The standard error of sigma2 assumes Gaussian innovations; the others do not.
    """

    name: str
    model: Model  # with the chosen order filled in
    objective: Objective
    params: dict[str, float]
    stderr: dict[str, float]
    cov: Floats = field(repr=False)
    aic: float
    bic: float
    converged: bool
    at_bound: tuple[str, ...]  # the parameters that ended at a bound
    nobs: int
    warnings: tuple[str, ...]
    _series: Floats | None = field(default=None, repr=False)  # for the plot

    def conf_int(self, level: float = 0.95) -> dict[str, tuple[float, float]]:
        """Normal-theory intervals, by parameter name."""
        level = real_number("level", level)
        return {
            name: _core.normal_interval(value, self.stderr[name], level)
            for name, value in self.params.items()
        }

    def spectrum(self, freq: ArrayLike) -> Floats:
        """The fitted spectral density at angular frequencies; a number for a number."""
        frequencies = to_floats(np.atleast_1d(freq), "freq")
        params = np.array(list(self.params.values()))
        return _core.model_spectrum(self.model, params, frequencies).reshape(np.shape(freq))[()]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The fitted spectrum over the periodogram."""
        raw = None if self._series is None else periodogram(self._series)
        ordinates = None if raw is None else (raw.frequencies, raw.values)
        title = f"{self.model} fitted to {self.name}"
        return spectra.plot_fit(ax, self.spectrum, self.nobs, ordinates, title)

    def _summary(self) -> Summary:
        table = [["parameter", "estimate", "std. error", "95% interval"]]
        for name, (lower, upper) in self.conf_int().items():
            numbers = [f"{self.params[name]:.4g}", f"{self.stderr[name]:.3g}"]
            table.append([name, *numbers, f"{lower:.4g} to {upper:.4g}"])
        facts = [
            ("observations", f"{self.nobs:,}"),
            ("objective", self.objective),
            ("AIC, BIC", f"{self.aic:.1f}, {self.bic:.1f}"),
            ("converged", "yes" if self.converged else "no"),
        ]
        title = f"Whittle fit of {self.model} to {self.name}"
        return Summary(title, facts=facts, table=table, warnings=self.warnings)


def whittle_result(
    raw: dict[str, Any],
    name: str,
    model: Model,
    objective: Objective,
    warnings: tuple[str, ...],
    series: Floats | None = None,
) -> WhittleResult:
    names = raw["names"]
    if isinstance(model, ARFIMA | ARMA) and model.p == "auto":
        model = _with_order(model, len(names) - model.q - 1 - isinstance(model, ARFIMA))
    return WhittleResult(
        name,
        model,
        objective,
        dict(zip(names, raw["params"], strict=True)),
        dict(zip(names, raw["stderr"], strict=True)),
        raw["cov"],
        raw["aic"],
        raw["bic"],
        raw["converged"],
        tuple(raw["at_bound"]),
        raw["nobs"],
        warnings,
        series,
    )


@functools.lru_cache(maxsize=256)
def _with_order(model: ARFIMA | ARMA, p: int) -> Model:
    return dataclasses.replace(model, p=p)


def whittle(
    x: ArrayLike,
    model: Model | None = None,
    *,
    objective: Objective = "whittle",
    missing: Missing = "raise",
) -> WhittleResult:
    """Fit a model of the spectrum; by default ARFIMA(p, d, 0) with p chosen by BIC.

    Over the ordinates j = 1..(n-1)/2, the "whittle" objective is log mean(I/k) + mean(log k).
    The "kolmogorov" one drops the second term, with k scaled so that its log integrates to zero.
    """
    model = checked_model(model)
    sample = read_series({"x": x}, missing)
    raw = _core.whittle(sample.values[0], model, objective, sample.names[0])
    warnings = emit(sample.notes, raw["warnings"])
    return whittle_result(raw, sample.names[0], model, objective, warnings, sample.values[0].copy())
