"""Semiparametric estimation of the memory parameter."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._errors import InputError, emit
from tsdep._input.seasons import Seasons
from tsdep._input.series import read_series
from tsdep._memory.settings import NO_SEASONS, TAPERS, Settings, Taper, plain_seasons
from tsdep._options import Floats, Missing, choice, flag, real_number, whole_number
from tsdep._output.plots.memory import plot_memory
from tsdep._output.result import Result
from tsdep._output.summary import Summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class LocalWhittleResult(Result):
    """An estimate of d, where the spectrum behaves as freq^(-2d) near zero."""

    name: str
    d: float
    stderr: float  # for this many frequencies; with noise or shifts, from the 95% interval
    asymptotic_stderr: float  # its limit, which is 1 / (2 sqrt(bandwidth)) for the plain form
    bandwidth: int
    exact: bool
    at_bound: bool
    nobs: int
    warnings: tuple[str, ...]
    noise: bool = False
    shifts: bool = False
    detrend: int = 0
    taper: Taper | None = None
    bootstrap: bool = False  # whether the bootstrap chose the bandwidth
    periods: tuple[float, ...] = ()  # of the seasons that were taken out, in rows
    noise_ratio: float = 0.0  # rho and theta in freq^(-2d) + rho + theta / (n freq^2)
    shift_ratio: float = 0.0
    _profile: Floats | None = field(default=None, repr=False)  # rows of d and its likelihood ratio
    _series: Floats | None = field(default=None, repr=False)
    _seasons: tuple[Any, ...] = field(default=NO_SEASONS, repr=False)

    def conf_int(self, level: float = 0.95) -> tuple[float, float]:
        """The interval for d: by the likelihood ratio with noise or shifts, or else normal."""
        level = real_number("level", level)
        if self._profile is not None:
            return _core.profile_interval(self._profile, level)
        return _core.normal_interval(self.d, self.stderr, level)

    def path(self) -> Floats:
        """Rows of m, d and its 95% interval, for bandwidths m from 1/16 of this one to 4 times."""
        if self._series is None:
            raise InputError("this result was stored without its series; estimate it again")
        form = (self.noise, self.shifts, self.detrend, self.taper)
        settings = Settings(self.bandwidth, self.exact, self.name, *form, seasons=self._seasons)
        return _core.local_whittle_path(self._series, settings)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """d against the bandwidth. True memory gives a level stretch."""
        return plot_memory(ax, self.path(), bandwidth=self.bandwidth, d=self.d, title=self._title())

    def _title(self) -> str:
        form = "Two-step exact local" if self.taper else "Exact local"
        return f"{form if self.exact else 'Local'} Whittle estimate for {self.name}"

    def _allowances(self) -> list[tuple[str, str]]:
        terms = ["added noise"] * self.noise + ["shifts of level"] * self.shifts
        facts = {
            "allows for": " and ".join(terms),
            "trend taken out": f"a polynomial of degree {self.detrend}" * (self.detrend > 0),
            "periods taken out": ", ".join(f"{period:.5g}" for period in self.periods),
            "taper": TAPERS[self.taper] if self.taper else "",
        }
        return [(label, value) for label, value in facts.items() if value]

    def _summary(self) -> Summary:
        lower, upper = self.conf_int()
        facts = [
            ("d", f"{self.d:.4f}"),
            ("std. error", f"{self.stderr:.4f}"),
            ("95% interval", f"{lower:.3f} to {upper:.3f}"),
            *self._allowances(),
            ("frequencies", f"{self.bandwidth:,}{', chosen by bootstrap' * self.bootstrap}"),
            ("observations", f"{self.nobs:,}"),
        ]
        finding = f"{self.name} {memory_reading(lower, upper)}."
        if math.inf in (self.noise_ratio, self.shift_ratio):
            finding = f"The data do not determine the memory of {self.name}: see the caution below."
        if any("has a cycle" in warning for warning in self.warnings):
            finding = f"A cycle hides the memory of {self.name}: see the caution below."
        return Summary(self._title(), [finding], facts, warnings=self.warnings)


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
    bandwidth: int | Literal["bootstrap"] | None = None,
    exact: bool = False,
    noise: bool = False,
    shifts: bool = False,
    detrend: int = 0,
    taper: Taper | None = None,
    seasons: Seasons = None,
    missing: Missing = "raise",
) -> LocalWhittleResult:
    """Estimate d from the lowest `bandwidth` Fourier frequencies, by default floor(n^0.65).

    The plain form minimises log mean(freq^2d I) - 2d mean(log freq), and holds for
    -1/2 < d < 3/4. The exact form puts the periodogram of (1 - B)^d x in place of freq^2d I, and
    also holds for nonstationary series. It removes the sample mean, or the first value where that
    gives d >= 3/4. Both look for d between -1 and 2.5.

    `noise` adds a constant to the spectrum, as for log squared returns, and `shifts` a term in
    freq^-2, for breaks in the mean. The default bandwidth is then floor(n^0.8), and d is at most 1.

    `detrend` is the degree of a polynomial to take out first, and `seasons` the cycles: "auto", or
    one or more periods, as rows or as spans of time. `taper` is "hc", "bartlett", "cosine" or
    "kolmogorov"; with `exact` it gives Shimotsu's two-step estimate. bandwidth="bootstrap" chooses
    the band with the least mean squared error.
    """
    form: dict[str, Any] = {
        "exact": flag("exact", exact),
        "noise": flag("noise", noise),
        "shifts": flag("shifts", shifts),
        "detrend": whole_number("detrend", detrend),
        "taper": choice("taper", taper, (None, *TAPERS)),
        "bootstrap": isinstance(bandwidth, str),
    }
    if isinstance(bandwidth, str) and bandwidth != "bootstrap":
        raise InputError(f"bandwidth is {bandwidth!r}; give a whole number, or 'bootstrap'")
    fixed = bandwidth is not None and not form["bootstrap"]
    given = whole_number("bandwidth", bandwidth, least=1) if fixed else None
    sample = read_series({"x": x}, missing)
    values, name = sample.values[0], sample.names[0]
    cycles = plain_seasons(seasons, sample.index)
    raw = _core.local_whittle(values, Settings(given, name=name, seasons=cycles, **form))
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    raw["_profile"] = raw.pop("profile")
    raw["_seasons"] = cycles
    return LocalWhittleResult._of({"name": name, "_series": values.copy(), **form, **raw})
