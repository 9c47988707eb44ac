"""Confidence intervals and regions."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from tsdep._docs import documented
from tsdep._options import Floats
from tsdep._output.plots.fdel import plot_region
from tsdep._output.result import Result
from tsdep._output.summary import Summary
from tsdep.fdel._calibration import Method

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MARKS = {"root": "", "bound": " (bound)", "jump": " (approximate)"}


@documented
@dataclass(frozen=True, eq=False)
class _ConfidenceSet(Result):
    """What an interval and a region share.

    Attributes
    ----------
    level : float
        The confidence level.
    critical_value : float
        The value of the ratio statistic at which the set ends.
    calibration : {"asymptotic", "simulated", "mixture"}
        The one that gave that value.
    edges : tuple of str
        For each end or boundary point, why it lies there: "root" where the statistic was verified
        to equal the critical value, "bound" where the parameter space ended first, and "jump" where
        the statistic leaps past it.
    $field.warnings
    """

    level: float
    critical_value: float
    calibration: Method
    edges: tuple[str, ...] = field(repr=False)
    warnings: tuple[str, ...]

    def _summarize(self, subject: str, facts: list[tuple[str, str]]) -> Summary:
        facts.append(("critical value", f"{self.critical_value:.4g} ({self.calibration})"))
        title = f"{100 * self.level:g}% empirical likelihood {subject}"
        return Summary(title, facts=facts, warnings=self.warnings)


@documented
@dataclass(frozen=True, eq=False)
class Interval(_ConfidenceSet):
    """The values of one parameter, around its estimate, that a profile test does not reject.

    Attributes
    ----------
    $inherited
    name : str
        The name of the parameter.
    estimate : float
        Its estimate.
    lower : float
        The lower end.
    upper : float
        The upper end.
    critical_values : pair of float, or None
        The critical value at each end. They differ where each was simulated at its own end, and
        ``critical_value`` is then the larger. None only in a result that release 0.1.0 stored.

    Examples
    --------
    $example.fit
    >>> interval = fit.interval("rho1", calibration="asymptotic")
    >>> round(interval.critical_value, 2), interval.edges
    (3.84, ('root', 'root'))
    """

    name: str
    estimate: float
    lower: float
    upper: float
    critical_values: tuple[float, float] | None = None

    def _span(self) -> str:
        lower, upper = (_MARKS[edge] for edge in self.edges)
        return f"{self.lower:.4g}{lower} to {self.upper:.4g}{upper}"

    def _summary(self) -> Summary:
        facts = [("estimate", f"{self.estimate:.4g}"), ("interval", self._span())]
        return self._summarize(f"interval for {self.name}", facts)


@documented
@dataclass(frozen=True, eq=False)
class Region(_ConfidenceSet):
    """The values of two parameters, around their estimate, that a profile test does not reject.

    Attributes
    ----------
    $inherited
    names : pair of str
        The names of the two parameters.
    estimate : numpy.ndarray
        Their estimates.
    boundary : numpy.ndarray
        A row of the two values for each point, anticlockwise.

    Examples
    --------
    $example.fit
    >>> region = fit.region()
    >>> region.names, region.boundary.max(axis=0).round(2).tolist()
    (('rho1', 'rho2'), [0.52, 0.29])
    """

    names: tuple[str, str]
    estimate: Floats
    boundary: Floats = field(repr=False)

    @documented
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the region, with the estimate, and any stretch that a bound cuts off.

        Parameters
        ----------
        $argument.ax

        Returns
        -------
        $field.axes

        Examples
        --------
        $example.fit
        >>> ax = fit.region().plot()
        """
        caption = f"{100 * self.level:g}% region ({self.calibration})"
        return plot_region(ax, self.boundary, self.edges, self.estimate, self.names, caption)

    def _summary(self) -> Summary:
        facts = [
            (name, f"{centre:.4g}, within {values.min():.4g} to {values.max():.4g}")
            for name, centre, values in zip(self.names, self.estimate, self.boundary.T, strict=True)
        ]
        return self._summarize(f"region for {' and '.join(self.names)}", facts)
