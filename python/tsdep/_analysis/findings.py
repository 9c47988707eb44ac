"""What a report holds, apart from its words and its picture."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tsdep._cleaning.record import Cleaning
from tsdep._docs import documented
from tsdep._options import Floats
from tsdep._output.result import Result
from tsdep._output.step import Step
from tsdep._output.summary import Summary, bare_pvalue

_CHECKS = {
    "linear": "linear, on ranks",
    "spectral": "linear, on spectra",
    "volatility": "volatility",
    "general": "any kind",
}


@documented
@dataclass(frozen=True, eq=False)
class Check(Result):
    """One test within a ``Report``.

    Attributes
    ----------
    kind : {"linear", "spectral", "volatility", "general"}
        What it compares: the two series' shocks; their spectra, by ``spectral_test``; the sizes of
        the shocks; or four functions of each, which find dependence of any shape.
    statistic : float
        The standardised sum over the short lags.
    pvalue : float
        The p-value of this check alone. Except in the spectral check, it also covers single lags
        out to the report's ``max_lag``.
    $field.logpvalue
    adjusted_pvalue : float
        The p-value after allowing for the other checks, by Holm's method.
    adjusted_logpvalue : float
        Its natural logarithm.
    calibration : str
        The law that gave the p-value.
    bandwidth : float
        The width of the kernel over the short lags.
    lags : numpy.ndarray
        The short lags, and any further ones out to the peak. Empty for the spectral check.
    contributions : numpy.ndarray
        The part of the statistic at each of ``lags``; 0 beyond the short ones.
    peak_lag : int or None
        Where the link is strongest; positive where y leads. None for the spectral check.
    peak_correlation : float or None
        The correlation at that lag, of the shocks or of their sizes. None for the spectral and the
        general check.

    Examples
    --------
    $example.macro
    >>> check = tsdep.analyze(jobless, growth).checks["linear"]
    >>> check.adjusted_pvalue < 1e-6, check.peak_lag
    (True, 0)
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
        return Summary(f"The {self.kind} check", table=table([self]))


@dataclass(frozen=True, eq=False)
class Findings(Result):
    """The fields of a Report, which documents them."""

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
    # The defaults are for reports that release 0.1.0 stored.
    periods: tuple[tuple[float, ...], tuple[float, ...]] = ((), ())
    peak_lag: int = 0
    delay: Any = None
    effect: float | None = None
    effect_interval: tuple[float, float] | None = None
    main_leader: str | None = None
    max_lag: int = 0
    given: tuple[str, ...] = ()
    cleaning: tuple[Cleaning, Cleaning] | None = field(default=None, repr=False)
    _correlations: Floats | None = field(default=None, repr=False)  # of the shocks, by lag
    _index: Any = field(default=None, repr=False)  # of the series as tested
    _step: tuple[float, bool] | None = field(default=None, repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        if "peak_lag" not in state:
            main = self._main_check()
            vars(self).update(
                peak_lag=main.peak_lag,
                effect=main.peak_correlation if main.kind == "linear" else None,
                main_leader=None if self.leader == "both" else self.leader,
                max_lag=int(main.lags[-1]),
            )

    def _main_check(self) -> Check:
        """The check whose lags tell the story."""
        return self.checks[self.finding if self.finding in ("volatility", "general") else "linear"]

    def _time_step(self) -> Step | None:
        return None if self._step is None else Step(*self._step)


def table(checks: Iterable[Check]) -> list[list[str]]:
    rows = [["dependence", "p-value", "adjusted", "calibration"]]
    for check in checks:
        pvalues = bare_pvalue(check.logpvalue), bare_pvalue(check.adjusted_logpvalue)
        rows.append([_CHECKS[check.kind], *pvalues, check.calibration])
    return rows
