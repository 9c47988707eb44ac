"""Semiparametric estimation of the memory parameter."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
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


@documented
@dataclass(frozen=True, eq=False)
class LocalWhittleResult(Result):
    """The result of ``local_whittle``: an estimate of the memory d.

    Attributes
    ----------
    $field.name
    d : float
        The estimate. Near frequency zero the spectrum behaves as ``freq^(-2d)``.
    stderr : float
        Its standard error for this many frequencies. With noise or shifts it is the width of the
        95% interval over 3.92.
    asymptotic_stderr : float
        That of the limit law, which most papers quote, and which is too small in a short series.
        For the plain form it is ``1 / (2 sqrt(bandwidth))``.
    bandwidth : int
        The number of frequencies, as given or as chosen.
    exact : bool
        Whether the exact form was used.
    at_bound : bool
        Whether d is at an end of its range, where the standard error does not apply.
    $field.nobs
    $field.warnings
    noise : bool
        Whether added noise was allowed for.
    shifts : bool
        Whether shifts of level were allowed for.
    detrend : int
        The degree of the polynomial that was taken out.
    taper : str or None
        The taper that was used.
    bootstrap : bool
        Whether the bootstrap chose the bandwidth.
    periods : tuple of float
        The seasons that were taken out, in rows.
    noise_ratio : float
        rho in the fitted spectrum ``freq^(-2d) + rho + theta / (n freq^2)``. It is 0 without
        ``noise``, and may be infinite if the data do not determine d.
    shift_ratio : float
        theta in the same, for ``shifts``.

    Examples
    --------
    $example.long_memory
    >>> fit = tsdep.local_whittle(x)
    >>> round(fit.d, 2), round(fit.stderr, 3), fit.bandwidth
    (0.27, 0.045, 139)
    """

    name: str
    d: float
    stderr: float
    asymptotic_stderr: float
    bandwidth: int
    exact: bool
    at_bound: bool
    nobs: int
    warnings: tuple[str, ...]
    noise: bool = False
    shifts: bool = False
    detrend: int = 0
    taper: Taper | None = None
    bootstrap: bool = False
    periods: tuple[float, ...] = ()
    noise_ratio: float = 0.0
    shift_ratio: float = 0.0
    _profile: Floats | None = field(default=None, repr=False)  # rows of d and its likelihood ratio
    _series: Floats | None = field(default=None, repr=False)
    _seasons: tuple[Any, ...] = field(default=NO_SEASONS, repr=False)

    @documented
    def conf_int(self, level: float = 0.95) -> tuple[float, float]:
        """Give the interval for d: by the likelihood ratio with noise or shifts, or else normal.

        Parameters
        ----------
        $argument.confidence

        Returns
        -------
        tuple of float
            Its lower and its upper end.

        Examples
        --------
        $example.long_memory
        >>> [round(end, 2) for end in tsdep.local_whittle(x).conf_int(0.9)]
        [0.2, 0.34]
        """
        level = real_number("level", level)
        if self._profile is not None:
            return _core.profile_interval(self._profile, level)
        return _core.normal_interval(self.d, self.stderr, level)

    @documented
    def path(self) -> Floats:
        """Estimate d again at bandwidths from 1/16 of this one to 4 times it.

        Returns
        -------
        numpy.ndarray
            A row for each bandwidth: the bandwidth, d, and the two ends of its 95% interval.

        Raises
        ------
        InputError
            If the result was stored without its series.

        Examples
        --------
        $example.long_memory
        >>> tsdep.local_whittle(x).path()[-1].round(2).tolist()
        [556.0, 0.26, 0.22, 0.31]
        """
        if self._series is None:
            raise InputError("this result was stored without its series; estimate it again")
        form = (self.noise, self.shifts, self.detrend, self.taper)
        settings = Settings(self.bandwidth, self.exact, self.name, *form, seasons=self._seasons)
        return _core.local_whittle_path(self._series, settings)

    @documented
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw d against the bandwidth. True memory gives a level stretch.

        Parameters
        ----------
        $argument.ax

        Returns
        -------
        $field.axes

        Examples
        --------
        $example.long_memory
        >>> ax = tsdep.local_whittle(x).plot()
        """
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


@documented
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
    """Estimate the memory d from the lowest frequencies, with no model for the rest.

    d is 0 for short memory, between 0 and 1/2 for stationary long memory, and 1 for a random walk.
    The plain form holds for d between -1/2 and 3/4.

    Parameters
    ----------
    $argument.series
    bandwidth : int or "bootstrap", optional
        The number of Fourier frequencies, up to n/2. By default it is ``floor(n^0.65)``, or
        ``floor(n^0.8)`` with noise or shifts. More give less variance, and more bias from short-run
        dynamics. ``"bootstrap"`` takes the number with the least mean squared error, and draws no
        random numbers.
    exact : bool, default False
        Whether to use Shimotsu and Phillips's exact form, which also holds for nonstationary
        series. It removes the sample mean, or the first value where that gives a d of 3/4 or more.
    noise : bool, default False
        Whether to allow for added white noise, as in log squared returns, which would hide memory.
    shifts : bool, default False
        Whether to allow for breaks in the mean, which would pass for memory. Neither this nor
        ``noise`` goes with ``exact``, a taper or the bootstrap.
    detrend : int, default 0
        The degree, up to 5, of a polynomial to take out first.
    taper : {"hc", "bartlett", "cosine", "kolmogorov"}, optional
        A taper holds for nonstationary series too, but costs variance. Hurvich and Chen's,
        ``"hc"``, costs least. It and Bartlett's cancel a line, and Kolmogorov's a parabola. With
        ``exact``, the tapered estimate is the first step of Shimotsu's two-step estimate.
    $argument.seasons
    $argument.missing

    Returns
    -------
    LocalWhittleResult
        The estimate, with its standard error and its interval.

    Raises
    ------
    $warning.input

    Warns
    -----
    AssumptionWarning
        If a cycle lies within the band, noise or shifts would move d, or d is clearly under -1/2.
    NonstationarityWarning
        If d is too large for the form in use.
    ConvergenceWarning
        If d is at a bound, or the data do not determine it.
    $warning.zeros

    See Also
    --------
    tsdep.whittle : More precise, where a model of the whole spectrum is credible.
    tsdep.spurious_memory_test : Whether the memory is true.

    Notes
    -----
    With I the periodogram, the plain form minimises::

        log mean(freq^(2d) I) - 2d mean(log freq)

    The exact form puts the periodogram of ``(1 - B)^d x`` in place of ``freq^(2d) I``. Both look
    for d between -1 and 2.5. ``noise`` adds a constant to the spectrum, and ``shifts`` a term in
    ``freq^-2``; d is then at most 1, and with noise at least 0.

    References
    ----------
    - Robinson, P. M. (1995). Gaussian semiparametric estimation of long range dependence. Annals of
      Statistics 23, 1630-1661.
    - Shimotsu, K. and Phillips, P. C. B. (2005). Exact local Whittle estimation of fractional
      integration. Annals of Statistics 33, 1890-1933.
    - Hurvich, C. M., Moulines, E. and Soulier, P. (2005). Estimating long memory in volatility.
      Econometrica 73, 1283-1328.
    - Hou, J. and Perron, P. (2014). Modified local Whittle estimator for long memory processes in
      the presence of low frequency (and other) contaminations. Journal of Econometrics 182,
      309-328.

    Examples
    --------
    $example.long_memory
    >>> round(tsdep.local_whittle(x).d, 2)
    0.27
    >>> round(tsdep.local_whittle(x.cumsum(), exact=True).d, 2)
    1.28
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
