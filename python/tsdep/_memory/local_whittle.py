"""Semiparametric estimation of the memory parameter."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._errors import emit
from tsdep._input.series import read_series
from tsdep._options import flag, real_number, whole_number
from tsdep._output.result import Result
from tsdep._output.summary import Summary


@dataclass(frozen=True, eq=False)
class LocalWhittleResult(Result):
    """An estimate of d, where the spectrum behaves as freq^(-2d) near zero."""

    name: str
    d: float
    stderr: float  # from the information in the frequencies used; the intervals use this one
    asymptotic_stderr: float  # 1 / (2 sqrt(bandwidth)), its limit
    bandwidth: int
    exact: bool
    at_bound: bool
    nobs: int
    warnings: tuple[str, ...]

    def conf_int(self, level: float = 0.95) -> tuple[float, float]:
        """The normal-theory interval for d."""
        return _core.normal_interval(self.d, self.stderr, real_number("level", level))

    def _summary(self) -> Summary:
        lower, upper = self.conf_int()
        facts = [
            ("d", f"{self.d:.4f}"),
            ("std. error", f"{self.stderr:.4f}"),
            ("95% interval", f"{lower:.3f} to {upper:.3f}"),
            ("frequencies", f"{self.bandwidth:,}"),
            ("observations", f"{self.nobs:,}"),
        ]
        title = f"{'Exact local' if self.exact else 'Local'} Whittle estimate for {self.name}"
        finding = f"{self.name} {memory_reading(lower, upper)}."
        return Summary(title, [finding], facts, warnings=self.warnings)


def memory_reading(lower: float, upper: float) -> str:
    if lower >= 0.5:
        return "looks nonstationary: d is above 1/2"
    if lower > 0 and upper >= 0.5:
        return "shows long memory, and may be nonstationary: d is above 0, and could reach 1/2"
    if lower > 0:
        return "shows stationary long memory: d is between 0 and 1/2"
    if upper < 0:
        return "shows antipersistence: d is below 0"
    return "shows no clear sign of long memory: the interval for d includes 0"


def local_whittle(
    x: ArrayLike,
    *,
    bandwidth: int | None = None,
    exact: bool = False,
    missing: str = "raise",
) -> LocalWhittleResult:
    """Estimate d from the lowest `bandwidth` Fourier frequencies, by default floor(n^0.65).

    The plain form minimises log mean(freq^2d I) - 2d mean(log freq), and holds for
    -1/2 < d < 3/4. The exact form puts the periodogram of (1 - B)^d x in place of freq^2d I, and
    also holds for nonstationary series. It removes the sample mean, or the first value where that
    gives d >= 3/4. Both look for d between -1 and 2.5.
    """
    exact = flag("exact", exact)
    given = None if bandwidth is None else whole_number("bandwidth", bandwidth, least=1)
    sample = read_series({"x": x}, missing)
    raw = _core.local_whittle(sample.values[0], given, exact, sample.names[0])
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    return LocalWhittleResult(name=sample.names[0], exact=exact, **raw)
