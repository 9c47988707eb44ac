"""Confidence intervals and regions.

Each end or boundary point has an edge: "root" where the ratio was verified to equal the critical
value, "bound" where the parameter space ended first, and "jump" where the ratio leaps past it.
"""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from tsdep._options import Floats
from tsdep._output.plots.fdel import plot_region
from tsdep._output.result import Result
from tsdep._output.summary import Summary
from tsdep.fdel._calibration import Method

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MARKS = {"root": "", "bound": " (bound)", "jump": " (approximate)"}


@dataclass(frozen=True, eq=False)
class _ConfidenceSet(Result):
    level: float
    critical_value: float
    calibration: Method  # the one used
    edges: tuple[str, ...] = field(repr=False)
    warnings: tuple[str, ...]

    def _summarize(self, subject: str, facts: list[tuple[str, str]]) -> Summary:
        facts.append(("critical value", f"{self.critical_value:.4g} ({self.calibration})"))
        title = f"{100 * self.level:g}% empirical likelihood {subject}"
        return Summary(title, facts=facts, warnings=self.warnings)


@dataclass(frozen=True, eq=False)
class Interval(_ConfidenceSet):
    """The values of one parameter, around its estimate, that a profile test does not reject."""

    name: str
    estimate: float
    lower: float
    upper: float
    critical_values: tuple[float, float] | None = None  # at each end; critical_value is the larger

    def _span(self) -> str:
        lower, upper = (_MARKS[edge] for edge in self.edges)
        return f"{self.lower:.4g}{lower} to {self.upper:.4g}{upper}"

    def _summary(self) -> Summary:
        facts = [("estimate", f"{self.estimate:.4g}"), ("interval", self._span())]
        return self._summarize(f"interval for {self.name}", facts)


@dataclass(frozen=True, eq=False)
class Region(_ConfidenceSet):
    """The same for two parameters. `boundary` has a row for each point, anticlockwise."""

    names: tuple[str, str]
    estimate: Floats
    boundary: Floats = field(repr=False)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The region, with the estimate, and any stretch that a bound cuts off."""
        caption = f"{100 * self.level:g}% region ({self.calibration})"
        return plot_region(ax, self.boundary, self.edges, self.estimate, self.names, caption)

    def _summary(self) -> Summary:
        facts = [
            (name, f"{centre:.4g}, within {values.min():.4g} to {values.max():.4g}")
            for name, centre, values in zip(self.names, self.estimate, self.boundary.T, strict=True)
        ]
        return self._summarize(f"region for {' and '.join(self.names)}", facts)
