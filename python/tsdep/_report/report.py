"""From two series to an answer, in one call."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tsdep import _core
from tsdep._errors import emit
from tsdep._options import Floats, real_number, tidy
from tsdep._report import wording
from tsdep._result import Result
from tsdep._series import read_series
from tsdep._summary import Summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Check(Result):
    """One test within a report. `adjusted_pvalue` allows for the others.

    The lag fields are as in LagTestResult, and are empty for the spectral check.
    """

    kind: str
    statistic: float
    pvalue: float
    logpvalue: float
    adjusted_pvalue: float
    adjusted_logpvalue: float
    calibration: str
    bandwidth: float
    lags: NDArray[np.int64] = field(repr=False)
    contributions: Floats = field(repr=False)
    peak_lag: int | None
    peak_correlation: float | None

    def _summary(self) -> Summary:
        return Summary(f"The {self.kind} check", table=wording.table([self]))


@dataclass(frozen=True, eq=False)
class Report(Result):
    """What analyze() found. Each pair of values is for x, then y.

    `pvalue` tests independence, and allows for all the `checks`. `finding` is the key of the check
    that best explains a rejection at `level`, or None. `leader` is "x", "y", "both" or None, from
    the one-sided tests whose adjusted log p-values are in `lead_logpvalues`. `transforms` holds
    "none", "diff", "logdiff" or "detrend", and `memory` the local Whittle d after that.
    """

    names: tuple[str, str]
    pvalue: float
    logpvalue: float
    level: float
    finding: str | None
    leader: str | None
    lead_logpvalues: tuple[float, float] | None
    checks: dict[str, Check] = field(repr=False)
    transforms: tuple[str, str]
    memory: tuple[float, float]
    memory_stderr: tuple[float, float]
    nobs: int
    warnings: tuple[str, ...]
    _series: tuple[Floats, Floats] = field(repr=False)  # as tested, for the plot

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The series and their dependence by lag, in four panels; on given axes, the main one."""
        from tsdep._plots import report

        return report.plot_report(self, ax)

    def to_html(self) -> str:
        """One self-contained HTML page, with the picture if matplotlib is installed."""
        from tsdep import _html
        from tsdep._plots import report

        try:
            picture = _html.image(report.as_svg(self), "The series, and their dependence by lag")
        except ImportError:
            picture = _html.paragraph("For a picture here, run: pip install matplotlib")
        return _html.page(self._summary(), picture)

    def _summary(self) -> Summary:
        return wording.summary(self)


def analyze(x: ArrayLike, y: ArrayLike, *, level: float = 0.05, missing: str = "raise") -> Report:
    """Are x and y related, how, and which one leads? Print the result for the answer in words.

    A series that looks nonstationary is differenced first (in logarithms if it is positive), with
    a NonstationarityWarning. Up to four tests look for linear, volatility and general dependence,
    and Holm's method joins them in one p-value. `level` is the p-value that counts as evidence.
    """
    level = real_number("level", level)
    sample = read_series({"x": x, "y": y}, missing)
    raw = _core.analyze(sample.values[0], sample.values[1], sample.names, level)
    raw["checks"] = {
        kind: Check(kind=kind, **fields | {"bandwidth": tidy(fields["bandwidth"])})
        for kind, fields in raw["checks"].items()
    }
    raw["lead_logpvalues"] = raw["lead_logpvalues"] and tuple(raw["lead_logpvalues"])
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    return Report(names=(sample.names[0], sample.names[1]), level=level, **raw)
