"""Narrow-band least squares."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._errors import emit
from tsdep._input.series import read_series
from tsdep._options import Floats, Missing, whole_number
from tsdep._output.plots.nbls import plot_path
from tsdep._output.result import Result
from tsdep._output.summary import Summary, format_pvalue
from tsdep.cointegration._columns import regressors
from tsdep.cointegration._test import CointegrationTest

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Method: TypeAlias = Literal["nbls", "instrumented", "modified"]

_PER_REGRESSOR = ("theta", "beta", "ols", "memory_x")
_TITLES = {
    "nbls": "Narrow-band",
    "instrumented": "Instrumented narrow-band",
    "modified": "Fully modified narrow-band",
}


@dataclass(frozen=True, eq=False)
class NblsResult(Result):
    """A narrow-band regression of y^power on x^power.

    With several regressors, theta, beta, ols and memory_x are arrays, and path has a column for
    each. There is no standard error: the estimate has no known limit law, and its bias is as large
    as its spread.
    """

    names: tuple[str, ...]  # of y, then of each regressor
    theta: float | Floats
    beta: float | Floats  # the real root of theta; NaN for an even root of a negative theta
    ols: float | Floats  # the least-squares slope of y^power on x^power, to compare with theta
    power: int
    method: Method
    bandwidth: int
    path: Floats = field(repr=False)  # theta at m = 1..n//2, never modified
    residuals: Floats = field(repr=False)  # (y^power - theta x^power) / residual_scale^power
    residual_scale: float  # 1 unless y^power is beyond double precision
    memory_x: float | Floats  # the local Whittle estimate for x^power
    memory_y: float
    memory_residuals: float  # NaN for an exact fit
    memory_stderr: float  # of each of these
    memory_bandwidth: int
    has_memory_gap: bool  # whether the residuals show less memory than every series
    nobs: int
    warnings: tuple[str, ...]
    test: CointegrationTest | None = None  # of no cointegration; None for an exact fit

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """theta against the bandwidth m, with the chosen m and the OLS slope marked."""
        return plot_path(
            ax,
            self.path.reshape(len(self.path), -1),
            regressors=self.names[1:],
            thetas=np.atleast_1d(self.theta),
            slopes=np.atleast_1d(self.ols),
            bandwidth=self.bandwidth,
            power=self.power,
            title=self._title(),
        )

    def _powered(self, name: str) -> str:
        return name if self.power == 1 else f"{name}^{self.power}"

    def _title(self) -> str:
        method = _TITLES[self.method]
        y, *x = map(self._powered, self.names)
        return f"{method} regression of {y} on {x[0] if len(x) == 1 else f'{len(x)} series'}"

    def _summary(self) -> Summary:
        columns = [np.atleast_1d(getattr(self, name)) for name in _PER_REGRESSOR]
        table = [["regressor", "theta", "beta", "OLS theta", "memory"]]
        for name, *estimates, memory in zip(self.names[1:], *columns, strict=True):
            table.append([name, *(_shown(value, ".4g") for value in estimates), f"{memory:.3f}"])
        facts = [
            (f"memory of {self._powered(self.names[0])}", f"{self.memory_y:.3f}"),
            ("memory of residuals", _shown(self.memory_residuals, ".3f")),
            ("std. error of a memory", f"{self.memory_stderr:.3f}"),
            ("frequencies", f"{self.bandwidth:,} for theta, {self.memory_bandwidth:,} for memory"),
            ("observations", f"{self.nobs:,}"),
        ]
        if self.test:
            facts.insert(0, ("test of no cointegration", f"p {format_pvalue(self.test.logpvalue)}"))
        return Summary(self._title(), self._findings(), facts, table, self.warnings)

    def _findings(self) -> list[str]:
        if not (self.test.rejects if self.test else self.has_memory_gap):
            return ["The data do not show that the estimate can be trusted: see the caution below."]
        finding = "The residuals have less memory than the series, as cointegration requires."
        if isinstance(self.beta, float) and math.isfinite(self.beta):
            y, x = self.names
            exposure = f"{y} has about {self.beta:.3g} times the exposure of {x} to their factor."
            finding = f"{exposure} {finding}"
        return [f"{finding} No standard error is known: plot() shows how the bandwidth matters."]


def _shown(value: float, form: str) -> str:
    return format(value, form) if math.isfinite(value) else "none"


def nbls(
    y: ArrayLike,
    x: ArrayLike,
    *,
    power: int = 1,
    bandwidth: int | None = None,
    method: Method = "nbls",
    memory_bandwidth: int | None = None,
    missing: Missing = "raise",
) -> NblsResult:
    """Regress y^power on x^power over the lowest `bandwidth` frequencies, by default floor(sqrt n).

    theta is Re F(x^p, y^p) / F(x^p, x^p), for F the cross-periodogram summed over the band. For
    two assets' returns take power=2: beta, the signed root of theta, is then the ratio of their
    loadings on a common factor whose volatility has long memory. `x` may have several columns.

    method="instrumented" (power 2, one regressor) is Re F(y^2, xy) / Re F(x^2, xy). It has less
    bias, but needs uncorrelated errors, and is erratic when y loads little on the factor.

    method="modified" (Nielsen and Frederiksen) takes out the bias that the frequencies above the
    band reveal. Its default bandwidth is floor(n^0.4).

    `memory_bandwidth` is that of the local Whittle estimates, by default floor(n^0.65), or
    floor(n^0.6) if modified. The result's `test` says whether there is cointegration at all.
    """
    power = whole_number("power", power, least=1)
    band = _optional_count("bandwidth", bandwidth)
    memory_band = _optional_count("memory_bandwidth", memory_bandwidth)
    sample = read_series({"y": y, **regressors(x)}, missing)
    raw = _core.nbls(sample.values, sample.names, power, band, method, memory_band)
    single = len(sample.values) == 2
    for name in _PER_REGRESSOR:
        raw[name] = raw[name][0] if single else np.array(raw[name])
    if single:
        raw["path"] = raw["path"].reshape(-1)
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    names = tuple(sample.names)
    if found := raw["test"]:
        found["warnings"] = tuple(message for _, message in found["warnings"])
        raw["test"] = CointegrationTest(names=names, power=power, **found)
    return NblsResult(names=names, power=power, method=method, **raw)


def _optional_count(name: str, value: int | None) -> int | None:
    return None if value is None else whole_number(name, value, least=1)
