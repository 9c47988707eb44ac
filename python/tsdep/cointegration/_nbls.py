"""Narrow-band least squares."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
from tsdep._errors import emit
from tsdep._input.series import read_series
from tsdep._options import Floats, Missing, whole_number
from tsdep._output.plots.nbls import plot_path
from tsdep._output.result import Result
from tsdep._output.summary import Summary, format_pvalue
from tsdep.cointegration._columns import regressors
from tsdep.cointegration._test import CointegrationTest

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Method: TypeAlias = Literal["nbls", "instrumented", "modified"]

_PER_REGRESSOR = ("theta", "beta", "ols", "memory_x")
_TITLES = {
    "nbls": "Narrow-band",
    "instrumented": "Instrumented narrow-band",
    "modified": "Fully modified narrow-band",
}


@documented
@dataclass(frozen=True, eq=False)
class NblsResult(Result):
    """The result of ``nbls``: a narrow-band regression of ``y^power`` on ``x^power``.

    With several regressors, ``theta``, ``beta``, ``ols`` and ``memory_x`` are arrays, and ``path``
    has a column for each. There is no standard error: the estimate has no known limit law, and its
    bias is as large as its spread.

    Attributes
    ----------
    $field.regression_names
    theta : float or numpy.ndarray
        The slope, which estimates ``beta^power``.
    beta : float or numpy.ndarray
        Its real root. For an even power it has the sign of the slope of y on x, and is NaN if theta
        is negative.
    ols : float or numpy.ndarray
        The least-squares slope of ``y^power`` on ``x^power``, to compare with theta.
    power : int
        The power to which the series were raised.
    method : {"nbls", "instrumented", "modified"}
        The estimate that was used.
    bandwidth : int
        The number of frequencies behind theta.
    path : numpy.ndarray
        theta at each bandwidth from 1 to ``n // 2``, without the modification of ``"modified"``.
        NaN where so narrow a band does not determine it.
    residuals : numpy.ndarray
        ``(y^power - theta x^power) / residual_scale^power``.
    residual_scale : float
        1, unless ``y^power`` is beyond double precision.
    memory_x : float or numpy.ndarray
        The plain local Whittle estimate for ``x^power``.
    memory_y : float
        The same for ``y^power``.
    memory_residuals : float
        The same for the residuals; NaN for an exact fit.
    memory_stderr : float
        The standard error of each of those three.
    memory_bandwidth : int
        The number of frequencies behind them.
    has_memory_gap : bool
        Whether every series exceeds the residuals' memory by the standard error of a difference. It
        has no known level: prefer ``test``.
    $field.nobs
    $field.warnings
    test : tsdep.cointegration.CointegrationTest or None
        The test of no cointegration; None for an exact fit.

    Examples
    --------
    $example.factor
    >>> fit = tsdep.nbls(sample.y, sample.x, power=2)
    >>> round(fit.theta, 2), round(fit.ols, 2), fit.test.rejects
    (2.05, 1.32, True)
    """

    names: tuple[str, ...]
    theta: float | Floats
    beta: float | Floats
    ols: float | Floats
    power: int
    method: Method
    bandwidth: int
    path: Floats = field(repr=False)
    residuals: Floats = field(repr=False)
    residual_scale: float
    memory_x: float | Floats
    memory_y: float
    memory_residuals: float
    memory_stderr: float
    memory_bandwidth: int
    has_memory_gap: bool
    nobs: int
    warnings: tuple[str, ...]
    test: CointegrationTest | None = None

    @documented
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw theta against the bandwidth, with the chosen one and the least-squares slope marked.

        Look for a level stretch at small bandwidths.

        Parameters
        ----------
        $argument.ax

        Returns
        -------
        $field.axes

        Examples
        --------
        $example.factor
        >>> ax = tsdep.nbls(sample.y, sample.x, power=2).plot()
        """
        return plot_path(
            ax,
            self.path.reshape(len(self.path), -1),
            regressors=self.names[1:],
            thetas=np.atleast_1d(self.theta),
            slopes=np.atleast_1d(self.ols),
            bandwidth=self.bandwidth,
            power=self.power,
            title=self._title(),
        )

    def _powered(self, name: str) -> str:
        return name if self.power == 1 else f"{name}^{self.power}"

    def _title(self) -> str:
        method = _TITLES[self.method]
        y, *x = map(self._powered, self.names)
        return f"{method} regression of {y} on {x[0] if len(x) == 1 else f'{len(x)} series'}"

    def _summary(self) -> Summary:
        columns = [np.atleast_1d(getattr(self, name)) for name in _PER_REGRESSOR]
        table = [["regressor", "theta", "beta", "OLS theta", "memory"]]
        for name, *estimates, memory in zip(self.names[1:], *columns, strict=True):
            table.append([name, *(_shown(value, ".4g") for value in estimates), f"{memory:.3f}"])
        facts = [
            (f"memory of {self._powered(self.names[0])}", f"{self.memory_y:.3f}"),
            ("memory of residuals", _shown(self.memory_residuals, ".3f")),
            ("std. error of a memory", f"{self.memory_stderr:.3f}"),
            ("frequencies", f"{self.bandwidth:,} for theta, {self.memory_bandwidth:,} for memory"),
            ("observations", f"{self.nobs:,}"),
        ]
        if self.test:
            facts.insert(0, ("test of no cointegration", f"p {format_pvalue(self.test.logpvalue)}"))
        return Summary(self._title(), self._findings(), facts, table, self.warnings)

    def _findings(self) -> list[str]:
        if not (self.test.rejects if self.test else self.has_memory_gap):
            return ["The data do not show that the estimate can be trusted: see the caution below."]
        finding = "The residuals have less memory than the series, as cointegration requires."
        if isinstance(self.beta, float) and math.isfinite(self.beta):
            y, x = self.names
            exposure = f"{y} has about {self.beta:.3g} times the exposure of {x} to their factor."
            finding = f"{exposure} {finding}"
        return [f"{finding} No standard error is known: plot() shows how the bandwidth matters."]


def _shown(value: float, form: str) -> str:
    return format(value, form) if math.isfinite(value) else "none"


@documented
def nbls(
    y: ArrayLike,
    x: ArrayLike,
    *,
    power: int = 1,
    bandwidth: int | None = None,
    method: Method = "nbls",
    memory_bandwidth: int | None = None,
    missing: Missing = "raise",
) -> NblsResult:
    """Estimate a cointegrating slope by narrow-band least squares.

    It regresses ``y^power`` on ``x^power`` over the lowest frequencies alone, where a common factor
    with long memory outweighs the errors that bias ordinary least squares.

    Parameters
    ----------
    $argument.regression
    power : int, default 1
        From 1 to 20. Take 1 for series that are cointegrated as they stand, and 2 for returns: beta
        is then the ratio of their loadings on a common factor whose volatility has long memory. The
        data are raised to it as given, with their mean left in.
    bandwidth : int, optional
        The number of Fourier frequencies, up to n/2. By default it is ``floor(sqrt n)``, or
        ``floor(n^0.4)`` if modified. Fewer give less bias and more variance.
    method : {"nbls", "instrumented", "modified"}
        With F the cross-periodogram summed over the band, theta is:

        - ``"nbls"``: ``Re F(x^p, y^p) / F(x^p, x^p)``.
        - ``"instrumented"``: ``Re F(y^2, xy) / Re F(x^2, xy)``, for power 2 and one regressor. It
          has less bias, but needs uncorrelated errors, and is erratic when y loads little on the
          factor.
        - ``"modified"``: the first, less the bias that the frequencies above the band reveal
          (Nielsen and Frederiksen). It has more variance.
    memory_bandwidth : int, optional
        The number of frequencies for the estimates of memory. By default it is ``floor(n^0.65)``,
        or ``floor(n^0.6)`` if modified.
    $argument.missing

    Returns
    -------
    NblsResult
        The slope, the memories, and a test of whether there is cointegration at all.

    Raises
    ------
    $warning.input

    Warns
    -----
    AssumptionWarning
        If the test finds no cointegration, theta has no real root, or the instrument is weak.
    $warning.returns
    ConvergenceWarning
        If an estimate of memory is at its bound.
    DataWarning
        If the fit is exact, a series is nearly all zeros, the residuals had to be rescaled, or rows
        were lost, filled in or reordered.

    References
    ----------
    $paper.goncalves_robinson
    - Nielsen, M. Ø. and Frederiksen, P. (2011). Fully modified narrow-band least squares estimation
      of weak fractional cointegration. The Econometrics Journal 14, 77-120.

    Examples
    --------
    The true beta is 1.5, which the noise in x hides from a plain regression:

    >>> import numpy as np
    $example.factor
    >>> print(np.polyfit(sample.x, sample.y, 1)[0].round(2))
    0.8
    >>> round(tsdep.nbls(sample.y, sample.x, power=2).beta, 2)
    1.43
    """
    power = whole_number("power", power, least=1)
    band = _optional_count("bandwidth", bandwidth)
    memory_band = _optional_count("memory_bandwidth", memory_bandwidth)
    sample = read_series({"y": y, **regressors(x)}, missing)
    raw = _core.nbls(sample.values, sample.names, power, band, method, memory_band)
    single = len(sample.values) == 2
    for name in _PER_REGRESSOR:
        raw[name] = raw[name][0] if single else np.array(raw[name])
    if single:
        raw["path"] = raw["path"].reshape(-1)
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    names = tuple(sample.names)
    if found := raw["test"]:
        found["warnings"] = tuple(message for _, message in found["warnings"])
        raw["test"] = CointegrationTest(names=names, power=power, **found)
    return NblsResult(names=names, power=power, method=method, **raw)


def _optional_count(name: str, value: int | None) -> int | None:
    return None if value is None else whole_number(name, value, least=1)
