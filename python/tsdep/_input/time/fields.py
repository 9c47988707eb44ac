"""Complete a year by its month, or a date by its hour, from columns of their own."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsdep._input.time import faults
from tsdep._input.time.axis import (
    Axis,
    Integers,
    day_count,
    has_ties,
    is_yearly,
    keys_of,
    monday_of_week,
    periods,
    stamps,
    unwrapped,
)
from tsdep._input.time.cells import Cells, distinct, fold, holds_numbers, text_at
from tsdep._input.time.faults import TimeFault
from tsdep._input.time.names import COUNTER, FIELDS, month_number, role_of
from tsdep._input.time.spelling import time_of_day
from tsdep._input.time.zones import with_offsets, zone_offset

_CLOCK = "clock"
_DOTTED_CLOCK = re.compile(r"(\d\d?)\.(\d\d)\.(\d\d)")
_NANOSECONDS = {"hour": 3600 * 10**9, "minute": 60 * 10**9, "second": 10**9, _CLOCK: 1}
_MOST = {"hour": 24, "minute": 59, "second": 60, _CLOCK: 2**62}


def holds_clock_times(cells: Cells) -> bool:
    return cells.dtype.kind in "OS" and time_of_day(text_at(cells, 0)) is not None


def read_clock_times(cells: Cells) -> Axis:
    codes, labels = distinct(cells)
    times = [time_of_day(label) for label in labels]
    if None in times:
        raise TimeFault(faults.UNREADABLE, int(np.argmax(codes == times.index(None))))
    return pd.TimedeltaIndex(np.array(times, dtype="timedelta64[ns]")[codes])


def completed(
    axis: Axis,
    column: int,
    names: Sequence[str],
    columns: Sequence[Cells],
    groups: NDArray[np.intp] | None,
    keep_zone: bool,
) -> tuple[Axis, list[int]]:
    """The axis with as many finer fields as it takes to tell the rows apart, and their columns."""
    used = [column]
    for field, k in _candidates(names, columns):
        if not has_ties(keys_of(axis), groups):
            break
        if k in used or (counts := _field_values(columns[k])) is None:
            continue
        if field == "month" and text_at(columns[k], 0).lower().startswith("q"):
            field = "quarter"
        if field == "month" and counts.max() == 13 and text_at(columns[k], 0).lower()[0] == "m":
            fault = TimeFault(faults.MIXED, int(counts.argmax()))
            fault.column = k
            raise fault
        axis = _refined(axis, field, counts)
        used.append(k)
    for k in (k for k in range(len(names)) if k not in used and _may_be_zones(axis, columns[k])):
        codes, labels = distinct(columns[k])
        zones = [label.lower() for label in labels]
        offsets = [zone_offset(zone, zones) for zone in zones]
        if None not in offsets and has_ties(keys_of(axis), groups):
            return with_offsets(axis, np.array(offsets)[codes], keep_zone), [*used, k]
    return axis, used


def _may_be_zones(axis: Axis, cells: Cells) -> bool:
    """As in a column of EDT and EST, which tells apart the hour that the clocks repeat."""
    is_local = isinstance(axis, pd.DatetimeIndex) and axis.tz is None
    return is_local and cells.dtype.kind in "OS" and 2 < len(text_at(cells, 0)) < 5


def _candidates(names: Sequence[str], columns: Sequence[Cells]) -> Iterator[tuple[str, int]]:
    folded = [fold(name) for name in names]
    for field, words in FIELDS.items():
        yield from ((field, k) for k, name in enumerate(folded) if words.fullmatch(name))
    for k, cells in enumerate(columns):
        is_dotted = role_of(names[k]) == COUNTER and _DOTTED_CLOCK.fullmatch(text_at(cells, 0))
        if is_dotted or holds_clock_times(cells):
            yield _CLOCK, k
            return


def _field_values(cells: Cells) -> Integers | None:
    if holds_numbers(cells):
        whole = np.all(np.abs(cells) < 1e9) and np.all(cells % 1 == 0)
        return np.asarray(cells, dtype=np.int64) if whole else None
    codes, labels = distinct(cells)
    counts = [_field_value(label) for label in labels]
    return None if None in counts else np.array(counts, dtype=np.int64)[codes]


def _field_value(text: str) -> int | None:
    if number := re.fullmatch(r"[qmw]?(\d{1,9})(\.0)?", fold(text)):
        return int(number[1])
    return month_number(text) or time_of_day(_DOTTED_CLOCK.sub(r"\1:\2:\3", text))


def _refined(axis: Axis, field: str, counts: Integers) -> Axis:
    low, high = counts.min(), counts.max()
    if isinstance(axis, pd.DatetimeIndex):
        if field not in _NANOSECONDS:
            return axis
        if high <= _MOST[field]:
            return axis + (counts * _NANOSECONDS[field] // 1000).astype("timedelta64[us]")
    elif isinstance(axis, pd.PeriodIndex) and low >= (field != "week"):
        months = keys_of(axis.asfreq("M", "S"))
        years, yearly = months - months % 12, is_yearly(axis)
        if field == "quarter" and high <= 4:
            return periods(years + 3 * (counts - 1), "Q") if yearly else axis
        if field == "month" and high <= 12:
            return axis if axis.freqstr == "M" else periods(unwrapped(years + counts - 1), "M")
        if field == "week" and high <= 53 and yearly:
            return stamps(day_count(years, monday_of_week(years // 12 + 1970, counts)), "D")
        if field == "day" and high <= 366:
            return stamps(day_count(years if high > 31 else months, counts), "D")
    # No calendar has such a field, but it still orders the rows.
    ranks = np.unique(counts, return_inverse=True)[1]
    return pd.Index(np.unique(keys_of(axis), return_inverse=True)[1] * (ranks.max() + 1) + ranks)
