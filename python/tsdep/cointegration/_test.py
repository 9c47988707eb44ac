"""A test of no fractional cointegration."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._errors import emit
from tsdep._input.series import read_series
from tsdep._options import Missing, whole_number
from tsdep._output.result import Result
from tsdep._output.summary import Summary, bare_pvalue, format_pvalue
from tsdep.cointegration._columns import regressors


@dataclass(frozen=True, eq=False)
class CointegrationTest(Result):
    """A small p-value says that a combination of the series has less memory than they have."""

    names: tuple[str, ...]  # of y, then of each regressor
    power: int
    statistic: float  # standard normal under the null, and large under cointegration
    pvalue: float
    logpvalue: float
    memory_shared: float  # of the sum of the series, scaled alike; for returns, of its volatility
    memory_residual: float  # the same of their difference
    bandwidth: int
    nobs: int
    warnings: tuple[str, ...]

    @property
    def rejects(self) -> bool:
        """Whether there is cointegration, at the level 5%."""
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


def test(
    y: ArrayLike,
    x: ArrayLike,
    *,
    power: int = 1,
    bandwidth: int | None = None,
    missing: Missing = "raise",
) -> CointegrationTest:
    """Test that no combination of y and x has less memory than they have.

    The series may be stationary or not, and `x` may have several columns. With `power` over 1 they
    are returns, and the test asks whether a combination of them has less memory in its volatility,
    as in the factor model behind `nbls`; all such powers give one answer. `bandwidth` is the number
    of frequencies, by default floor(n^0.6).
    """
    power = whole_number("power", power, least=1)
    given = None if bandwidth is None else whole_number("bandwidth", bandwidth, least=1)
    sample = read_series({"y": y, **regressors(x)}, missing)
    raw = _core.cointegration_test(sample.values, sample.names, power, given)
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    return CointegrationTest(names=tuple(sample.names), power=power, **raw)


# Or pytest would run it, in any test file that imports it by name.
test.__test__ = False  # type: ignore[attr-defined]
