"""What was done to a series, as data and in words."""

from dataclasses import dataclass, field
from typing import Any

from tsdep._output.result import Result
from tsdep._output.step import DAY, YEAR, Step, span_of
from tsdep._output.summary import Summary, count_of, listed

_TRANSFORMS = {
    "log": "took logarithms",
    "diff": "took the changes from row to row, as it wanders",
    "logdiff": "took the changes of its logarithm, as it wanders",
}
_SEASONS = {3600.0: "hourly", DAY: "daily", 7 * DAY: "weekly", YEAR / 12: "monthly", YEAR: "yearly"}


@dataclass(frozen=True, eq=False)
class Cleaning(Result):
    """What was taken out of one series.

    Attributes
    ----------
    name : str
        The name of the series.
    transform : {"none", "log", "diff", "logdiff"}
        Whether logarithms were taken, differences, or both.
    periods : tuple of float
        The seasons, in rows, shortest first.
    breaks : tuple of int
        The positions in ``level_breaks`` and ``variance_breaks`` together, in order.
    level_breaks : tuple of int
        The first row of each new level.
    variance_breaks : tuple of int
        The first row of each new size of the surprises.
    detrended : bool
        Whether a straight line was taken out.
    rescaled : bool
        Whether the surprises were divided by their recent size.
    still_rows : int
        The number of rows that were left out as closed or carried forward.
    given : tuple of str
        The names of the series that were allowed for.

    Examples
    --------
    >>> import tsdep
    >>> climate = tsdep.datasets.climate()
    >>> sea, co2 = tsdep.hong_test(climate["sea"], climate["co2"], clean=True).cleaning
    >>> sea.name, sea.periods
    ('sea', (12,))
    """

    name: str
    transform: str
    periods: tuple[float, ...]
    breaks: tuple[int, ...]
    level_breaks: tuple[int, ...]
    variance_breaks: tuple[int, ...]
    detrended: bool
    rescaled: bool
    still_rows: int
    given: tuple[str, ...]
    _mean_step: float | None = field(repr=False)  # in seconds
    _step: tuple[float, bool] | None = field(repr=False)
    _break_labels: dict[int, str] = field(repr=False)

    def _steps(self) -> list[str]:
        """Each as a phrase with its verb."""
        done = [_TRANSFORMS[self.transform]] if self.transform in _TRANSFORMS else []
        if self.still_rows:
            rows = count_of(self.still_rows, "row")
            done.append(f"left out {rows} at which it is closed or only repeats itself")
        parts = [self._season(period) for period in self.periods]
        parts += ["a straight line"] * self.detrended
        for kind, rows_at in (("level", self.level_breaks), ("variance", self.variance_breaks)):
            if rows_at:
                where = listed([self._break_labels[row] for row in rows_at])
                parts.append(f"{'breaks' if rows_at[1:] else 'a break'} in the {kind} at {where}")
        if self.given:
            parts.append(f"what {listed(self.given)} explain{'' if self.given[1:] else 's'}")
        done += [f"took out {listed(parts)}"] if parts else []
        return done + ["divided by the recent size of its moves"] * self.rescaled

    def _season(self, period: float) -> str:
        for span, word in _SEASONS.items() if self._mean_step else ():
            if abs(period * (self._mean_step or 0) / span - 1) < 0.06:
                return f"the {word} season"
        step = self._step and Step(*self._step)
        return f"a season of {span_of(round(period, 2), step or None)}"

    def _words(self) -> str:
        return "; ".join(self._steps()) or "found no season, break or trend"

    def _summary(self) -> Summary:
        return Summary(f"The cleaning of {self.name}", [f"tsdep {self._words()}."])


def cleaning_facts(records: tuple[Cleaning, Cleaning] | None) -> list[tuple[str, str]]:
    return [(f"cleaning of {one.name}", one._words()) for one in records or ()]


def labels_of(index: Any, rows: tuple[int, ...]) -> dict[int, str]:
    """Dates where there are any, without a time of day of midnight."""
    if index is None or type(index).__name__ == "RangeIndex":
        return {row: f"row {row}" for row in rows}
    return {row: str(index[row]).removesuffix(" 00:00:00") for row in rows}
