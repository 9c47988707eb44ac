"""The result of an empirical likelihood test."""

import math
from dataclasses import dataclass

from tsdep._docs import documented
from tsdep._options import Floats
from tsdep._output.result import Result
from tsdep._output.summary import Summary, count_of, format_pvalue
from tsdep.fdel._calibration import Method


@documented
@dataclass(frozen=True, eq=False)
class RatioTest(Result):
    """What every empirical likelihood test reports. Print it for the finding in words.

    Attributes
    ----------
    $field.name
    hypothesis : str
        The null hypothesis, in words.
    statistic : float
        The ratio statistic. It is infinite where no weights on the periodogram satisfy the
        hypothesis.
    df : int
        The degrees of freedom of its chi-square limit.
    pvalue : float
        The p-value. A simulated one is never under ``1 / (draws + 1)``.
    $field.logpvalue
    calibration : {"asymptotic", "simulated", "mixture"}
        The one that gave the p-value.
    draws : int
        The number of series that were simulated; 0 with a limit law.
    $field.nobs
    $field.warnings

    Examples
    --------
    $example.autoregression
    >>> result = fdel.white_noise_test(x, draws=99)
    >>> isinstance(result, fdel.RatioTest), result.calibration, result.pvalue
    (True, 'simulated', 0.01)
    """

    name: str
    hypothesis: str
    statistic: float
    df: int
    pvalue: float
    logpvalue: float
    calibration: Method
    draws: int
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


@documented
@dataclass(frozen=True, eq=False)
class ParameterTest(RatioTest):
    """The result of a test that is made from a ``Fit``.

    Attributes
    ----------
    $inherited
    params : numpy.ndarray
        The best value of all the parameters under the hypothesis.

    Examples
    --------
    $example.fit
    >>> result = fit.test_subset({"rho1": 0.45})
    >>> result.hypothesis, result.df, result.params.round(2).tolist()
    ('rho1 = 0.45', 1, [0.45, 0.2])
    """

    params: Floats

    def _details(self) -> list[tuple[str, str]]:
        if math.isinf(self.statistic) or len(self.params) == 0:
            return []
        return [("theta under the null", ", ".join(f"{value:.4g}" for value in self.params))]
