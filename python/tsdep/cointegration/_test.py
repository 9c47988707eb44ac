"""A test of no fractional cointegration."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
from tsdep._errors import emit
from tsdep._input.series import read_series
from tsdep._options import Missing, whole_number
from tsdep._output.result import Result
from tsdep._output.summary import Summary, bare_pvalue, format_pvalue
from tsdep.cointegration._columns import regressors


@documented
@dataclass(frozen=True, eq=False)
class CointegrationTest(Result):
    """The result of ``test``.

    Attributes
    ----------
    rejects : bool
        Whether there is cointegration, at the level 5%.
    $field.regression_names
    power : int
        1 if the series were tested as they stand, and more if their volatility was.
    statistic : float
        Standard normal without cointegration, and large with it.
    pvalue : float
        The one-sided p-value. A small one says that a combination of the series has less memory
        than they have.
    $field.logpvalue
    memory_shared : float
        The memory of the sum of the series, scaled alike; for returns, that of its volatility.
    memory_residual : float
        The same for their difference.
    bandwidth : int
        The number of frequencies.
    $field.nobs
    $field.warnings

    Examples
    --------
    $example.common_factor
    >>> result = tsdep.cointegration.test(y, x)
    >>> round(result.memory_shared, 2), round(result.memory_residual, 2)
    (0.43, 0.04)
    """

    names: tuple[str, ...]
    power: int
    statistic: float
    pvalue: float
    logpvalue: float
    memory_shared: float
    memory_residual: float
    bandwidth: int
    nobs: int
    warnings: tuple[str, ...]

    @property
    @documented
    def rejects(self) -> bool:
        """Whether there is cointegration, at the level 5%.

        Examples
        --------
        $example.common_factor
        >>> tsdep.cointegration.test(y, x).rejects
        True
        """
        return self.pvalue <= 0.05

    def _summary(self) -> Summary:
        y, *x = self.names
        pair = f"{y} and {x[0] if len(x) == 1 else f'{len(x)} other series'}"
        where = "" if self.power == 1 else " in volatility"
        p = f"(p {format_pvalue(self.logpvalue)})"
        if self.rejects:
            finding = (
                f"{pair} look cointegrated{where} {p}: a combination of them has less "
                f"memory{where} than they have."
            )
        else:
            finding = f"There is no clear sign that {pair} are cointegrated{where} {p}."
        facts = [
            ("statistic", f"{self.statistic:.3f}"),
            ("p-value", bare_pvalue(self.logpvalue)),
            ("memory of the sum", f"{self.memory_shared:.3f}"),
            ("memory of the difference", f"{self.memory_residual:.3f}"),
            ("frequencies", f"{self.bandwidth:,}"),
            ("observations", f"{self.nobs:,}"),
        ]
        title = f"Test of no fractional cointegration{where}"
        return Summary(title, [finding], facts, warnings=self.warnings)


@documented
def test(
    y: ArrayLike,
    x: ArrayLike,
    *,
    power: int = 1,
    bandwidth: int | None = None,
    missing: Missing = "raise",
) -> CointegrationTest:
    """Test that no combination of y and x has less memory than they have.

    The series may be stationary or not, and no slope is needed. Take a shared season out first,
    since it is a common component too.

    Parameters
    ----------
    $argument.regression
    power : int, default 1
        1 tests the series as they stand. Any power from 2 to 20 takes them as returns, and asks
        whether a combination of them has less memory in its volatility, as in the factor model
        behind ``nbls``. All those powers give one answer.
    bandwidth : int, optional
        The number of Fourier frequencies, up to n/2; by default ``floor(n^0.6)``.
    $argument.missing

    Returns
    -------
    CointegrationTest
        The statistic, its p-value, and the two memories that it compares.

    Raises
    ------
    $warning.input

    Warns
    -----
    AssumptionWarning
        If a cycle lies within the band.
    $warning.returns
    $warning.zeros

    See Also
    --------
    tsdep.nbls : Estimates the slope.

    Notes
    -----
    Scaled alike, two series have a sum and a difference that are uncorrelated. Without
    cointegration both have the same memory, and with it the difference has less. The statistic is
    the local Whittle score for that gap, divided by the size of its own terms.

    Examples
    --------
    $example.common_factor
    >>> tsdep.cointegration.test(y, x).pvalue < 0.01
    True
    """
    power = whole_number("power", power, least=1)
    given = None if bandwidth is None else whole_number("bandwidth", bandwidth, least=1)
    sample = read_series({"y": y, **regressors(x)}, missing)
    raw = _core.cointegration_test(sample.values, sample.names, power, given)
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    return CointegrationTest(names=tuple(sample.names), power=power, **raw)


# Or pytest would run it, in any test file that imports it by name.
test.__test__ = False  # type: ignore[attr-defined]
