"""The result of an empirical likelihood test."""

import math
from dataclasses import dataclass

from tsdep._options import Floats
from tsdep._output.result import Result
from tsdep._output.summary import Summary, count_of, format_pvalue
from tsdep.fdel._calibration import Method


@dataclass(frozen=True, eq=False)
class RatioTest(Result):
    """`statistic` is infinite where no weights on the ordinates satisfy the hypothesis."""

    name: str  # of the series
    hypothesis: str
    statistic: float
    df: int
    pvalue: float
    logpvalue: float
    calibration: Method  # the one used
    draws: int  # how many were simulated
    nobs: int
    warnings: tuple[str, ...]

    def _title(self) -> str:
        return f"Empirical likelihood test on {self.name}"

    def _details(self) -> list[tuple[str, str]]:
        return []

    def _caveats(self) -> list[str]:
        return []

    def _summary(self) -> Summary:
        opening = f"With p {format_pvalue(self.logpvalue)}, the data"
        claim = f"at the 5% level that {self.hypothesis}"
        if self.pvalue <= 0.05:
            paragraphs = [f"{opening} reject {claim}."]
        else:
            paragraphs = [f"{opening} do not reject {claim}. That is no proof of it."]
        if math.isinf(self.statistic):
            paragraphs.append("No weights on the periodogram make the hypothesis hold.")
        if self.draws and self.pvalue * (self.draws + 1) < 1.5:
            paragraphs.append(
                "No draw was as extreme, so the true p-value may be smaller: raise draws to see."
            )
        calibration: str = self.calibration
        if self.draws:
            calibration += f", from {count_of(self.draws, 'draw')}"
        facts = [
            ("statistic", f"{self.statistic:.4g}"),
            ("degrees of freedom", str(self.df)),
            ("calibration", calibration),
            ("observations", f"{self.nobs:,}"),
            *self._details(),
        ]
        return Summary(self._title(), paragraphs + self._caveats(), facts, warnings=self.warnings)


@dataclass(frozen=True, eq=False)
class ParameterTest(RatioTest):
    """A test made from a fit."""

    params: Floats  # the best under the hypothesis

    def _details(self) -> list[tuple[str, str]]:
        if math.isinf(self.statistic) or len(self.params) == 0:
            return []
        return [("theta under the null", ", ".join(f"{value:.4g}" for value in self.params))]
