"""What a report holds, apart from its words and its picture."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tsdep._cleaning.record import Cleaning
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
