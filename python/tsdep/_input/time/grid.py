"""The dates that a regular index skips."""

from typing import Any

import numpy as np
import pandas as pd

from tsdep._input.step import DAY, YEAR, clock_of

# Beyond this many slots for each row, the index is no regular one with gaps.
_SPARSEST = 20


def completed(index: Any) -> tuple[Any, Any] | None:
    """The index with every date of its calendar, and each one's old row or -1.

    A time of the week at which no row ever falls, such as a Sunday, is not on the calendar. None
    unless the index is regular and skips some date.
    """
    if (clock := clock_of(index)) is None or not index.is_monotonic_increasing:
        return None
    step = clock.step.seconds
    if clock.seconds[-1] / step > _SPARSEST * len(index):
        return None
    grid = _grid(index, step)
    if len(grid) == len(index) or (grid.get_indexer(index) < 0).any():
        return None
    if step < 7 * DAY and not isinstance(index, pd.TimedeltaIndex):
        # A shorter series cannot show that a weekday is always missing, but may for the night.
        cycle = 7 * DAY if clock.seconds[-1] >= 21 * DAY else DAY
        if clock.seconds[-1] >= 3 * cycle:
            grid = grid[np.isin(_place_in(cycle, grid), _place_in(cycle, index))]
    return None if len(grid) == len(index) else (grid.rename(index.name), index.get_indexer(grid))


def _grid(index: Any, step: float) -> Any:
    first, last = index[0], index[-1]
    if isinstance(index, pd.PeriodIndex):
        every = int(np.gcd.reduce(np.diff(index.asi8)))
        return pd.period_range(first, last)[::every]
    if isinstance(index, pd.TimedeltaIndex):
        return pd.timedelta_range(first, last, freq=pd.Timedelta(seconds=step))
    frequency: Any = pd.Timedelta(seconds=step)
    if (months := step / (YEAR / 12)) == round(months):
        ends = index.is_month_end.all()
        frequency = pd.offsets.MonthEnd(int(months)) if ends else pd.DateOffset(months=int(months))
    elif step % DAY == 0:
        frequency = pd.DateOffset(days=int(step // DAY))  # by the wall's clock
    if index.tz is None and step < YEAR / 12:
        frequency = pd.Timedelta(seconds=step)  # the same, and much faster
    return pd.date_range(first, last, freq=frequency, unit=index.unit)


def _place_in(cycle: float, index: Any) -> Any:
    wall = index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index.tz_localize(None)
    return wall.to_numpy().astype("datetime64[us]").astype(np.int64) % int(cycle * 1e6)
