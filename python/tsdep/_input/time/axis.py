"""Building an axis, and asking how it runs."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Axis = Any
Integers = NDArray[np.int64]
SECONDS_IN_DAY = 86_400
_MONTHS_IN = {"Y": 12, "Q": 3, "M": 1}
_DAYS_IN_MONTH = np.array([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31] + [0] * 87)


def is_dated(labels: object) -> bool:
    return isinstance(labels, pd.DatetimeIndex | pd.PeriodIndex | pd.TimedeltaIndex)


def is_yearly(axis: Axis) -> bool:
    return isinstance(axis, pd.PeriodIndex) and axis.freqstr[0] in "AY"


def keys_of(axis: Axis) -> NDArray[Any]:
    """Numbers that rise from the oldest row to the newest."""
    return np.asarray(axis.asi8 if is_dated(axis) else axis)


def runs_one_way(keys: NDArray[Any]) -> bool:
    return bool(np.all(keys[1:] >= keys[:-1]) or np.all(keys[1:] <= keys[:-1]))


def has_ties(keys: NDArray[Any], groups: NDArray[np.intp] | None = None) -> bool:
    """Whether a time comes twice or, given each row's group, twice in one group."""
    if groups is not None:
        keys = pd.factorize(keys)[0] + groups * len(keys)
    ordered = keys if runs_one_way(keys) else np.sort(keys)
    return bool(np.any(ordered[1:] == ordered[:-1]))


def is_real_day(year: Any, month: Any, day: Any) -> Any:
    """For numbers or arrays, with months below 100."""
    leap_day = (month == 2) & (day == 29)
    if np.any(leap_day):
        leap_day &= (year % 4 == 0) & ((year % 100 != 0) | (year % 400 == 0))
    return (day >= 1) & (day <= _DAYS_IN_MONTH[month]) | leap_day


def monday_of_week(year: Any, week: Any) -> Any:
    """As a day of January, which may lie outside it. Week 1 is the one that holds 4 January."""
    past = year - 1
    return 4 - (past + past // 4 - past // 100 + past // 400 + 3) % 7 + 7 * (week - 1)


def month_count(year: NDArray[Any], month: Any) -> Integers:
    """Months since January 1970."""
    months = np.multiply(year, 12, dtype=np.int64, casting="unsafe")
    months += month
    months -= 1970 * 12 + 1
    return np.asarray(months)


def day_count(months: Integers, day: Any) -> Integers:
    """Days since 1 January 1970."""
    first = months.min()
    eves = np.arange(first, months.max() + 1).astype("M8[M]").astype("M8[D]").view(np.int64) - 1
    days = eves[months - first]
    days += day
    return np.asarray(days)


def periods(months: Integers, unit: str) -> Axis:
    """The years (Y), quarters (Q) or months (M) that hold these months."""
    dtype = pd.PeriodDtype(unit)
    return pd.PeriodIndex(pd.arrays.PeriodArray(months // _MONTHS_IN[unit], dtype=dtype))


def stamps(ticks: Integers, unit: str = "us") -> Axis:
    """Microseconds reach far beyond the years 1677 to 2262, to which nanoseconds are bound."""
    moments = ticks.view(f"datetime64[{unit}]")
    return pd.DatetimeIndex(moments if unit == "ns" else moments.astype("M8[us]", copy=False))


def unwrapped(months: Integers) -> Integers:
    """Mend years that do not start in January, as in a water year or a winter dated by December.

    Rows that are in order once some months move by a year are no accident.
    """
    if len(months) < 8 or runs_one_way(seen := pd.unique(months)):
        return months
    for cut in range(1, 12):
        if runs_one_way(seen + 12 * (seen % 12 < cut)):
            return np.asarray(months + 12 * (months % 12 < cut) - 12 * (cut > 6))
    return months
