"""How far apart the rows of a dated series lie."""

import sys
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tsdep._options import Floats
from tsdep._output.step import DAY, YEAR, Step

__all__ = ["DAY", "YEAR", "Clock", "clock_of"]


class Clock(NamedTuple):
    step: Step
    wall: NDArray[Any]  # datetime64, as a local clock showed them
    seconds: Floats  # the same, since the first
    mean_step: float  # in seconds, over any rows that are skipped

    def steps_on_the_wall(self) -> NDArray[np.int64]:
        """Each row's distance from the first, in steps."""
        return np.rint(self.seconds / self.step.seconds).astype(np.int64)

    def duration(self, rows: int) -> Any:
        import pandas as pd

        try:
            return pd.Timedelta(round(rows * self.step.seconds * 1e9), "ns")
        except (OverflowError, ValueError):  # over 292 years
            return pd.Timedelta(np.timedelta64(round(rows * self.step.seconds), "s"))


def clock_of(index: Any) -> Clock | None:
    """None unless the index holds dates or times."""
    pandas = sys.modules.get("pandas")
    if pandas is None or index is None or len(index) < 3:
        return None
    if isinstance(index, pandas.PeriodIndex):
        try:
            index = index.to_timestamp()
        except ValueError:  # beyond the range of its timestamps
            return None
    if isinstance(index, pandas.TimedeltaIndex):
        wall = np.datetime64(0, "s") + index.to_numpy()
    elif isinstance(index, pandas.DatetimeIndex):
        wall = index.tz_localize(None).to_numpy()
    else:
        return None
    seconds = (wall - wall[0]) / np.timedelta64(1, "s")
    steps = np.abs(np.diff(seconds))
    usual = float(np.quantile(steps[steps > 0], 0.5, method="lower")) if steps.any() else 0.0
    if usual == 0:
        return None
    months = round(usual / (YEAR / 12))
    if months >= 1 and abs(usual - months * YEAR / 12) <= 3.5 * DAY and np.ptp(steps) > 0:
        usual = months * YEAR / 12
    mean = float(seconds[-1]) / (len(seconds) - 1)
    # Where weekends or nights are skipped, a lag counts the rows that there are.
    return Clock(Step(round(usual, 9), skips=mean > 1.1 * usual), wall, seconds, mean)
