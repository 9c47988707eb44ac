"""One series, cleaned."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._cleaning.record import Cleaning
from tsdep._cleaning.request import read_to_clean
from tsdep._errors import emit
from tsdep._input.seasons import Seasons
from tsdep._options import Floats, MissingOrMask
from tsdep._output.plots.series import plot_cleaning
from tsdep._output.result import plain
from tsdep._output.summary import Summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Cleaned(Cleaning):
    """A series' surprises, and what was taken out to find them (see Cleaning).

    `shocks` are normal scores with variance 1, as a pandas series where the input had an index.
    They are NaN where the input is missing, and 0 where it stands still or has too short a past.
    """

    nobs: int
    warnings: tuple[str, ...]
    _shocks: Floats = field(repr=False)
    _values: Floats = field(repr=False)
    _index: Any = field(repr=False)

    @property
    def shocks(self) -> Any:
        if self._index is None:
            return self._shocks
        import pandas as pd

        return pd.Series(self._shocks, self._index, name=self.name, copy=True)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"shocks": plain(self._shocks)}

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The series with its breaks, above its shocks; on given axes, the shocks alone."""
        return plot_cleaning(ax, self._index, self._values, self._shocks, self.breaks, self.name)

    def _summary(self) -> Summary:
        paragraph = (
            f"To find the surprises in {self.name}, tsdep {self._words()}. It then took out what "
            "the series' own past predicts. What is left is in `shocks`, as normal scores."
        )
        facts = [
            ("transform", self.transform),
            ("periods", ", ".join(f"{p:.6g} rows" for p in self.periods) or "none"),
            ("breaks", ", ".join(self._break_labels.values()) or "none"),
            ("observations", f"{self.nobs:,}"),
        ]
        return Summary(f"The surprises in {self.name}", [paragraph], facts, warnings=self.warnings)


def clean(
    x: ArrayLike, *, seasons: Seasons = "auto", given: Any = None, missing: MissingOrMask = "raise"
) -> Cleaned:
    """Take out of a series all that the calendar, its own past and `given` series predict.

    That is a trend, breaks in the level and the variance, and seasons in the mean, the variance
    and the shape. `seasons` is "auto", None, or one or more periods, as rows (365.25 is allowed)
    or as spans of time ("1D"). With "auto" they come from the dates, and are also looked for in the
    data. `given` is one further series or several, aligned like x.
    """
    sample, request = read_to_clean({"x": x}, given, seasons, missing)
    (values,), (name,) = sample.values, sample.names
    shocks, raw = _core.clean(values, name, request.options)
    rest = {"_shocks": shocks, "_values": values.copy(), "_index": sample.index}
    rest |= {"nobs": int(np.count_nonzero(~np.isnan(values))), "warnings": emit(sample.notes)}
    return Cleaned._of(request.fields(name, raw) | rest)
