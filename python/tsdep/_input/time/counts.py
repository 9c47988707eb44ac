"""From a column of numbers to an axis: years, 202401, 20240131, serial days and Unix times."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsdep._input.time import faults
from tsdep._input.time.axis import (
    SECONDS_IN_DAY,
    Axis,
    Integers,
    day_count,
    is_real_day,
    month_count,
    periods,
    runs_one_way,
    stamps,
)
from tsdep._input.time.faults import TimeFault
from tsdep._input.time.names import DATE, YEAR

_SERIAL_OF_1970 = 25_569
# Where Unix times from 1973 on lie, by their unit.
_UNIX = {"s": (1e8, 1e11), "ms": (1e11, 1e14), "us": (1e14, 1e17), "ns": (1e17, 2.0**63)}


def read_counts(counts: NDArray[Any], role: str | None) -> Axis:
    """Dates where the numbers spell them beyond doubt, or where `role` says what they must be."""
    if not np.isfinite(counts).all():
        raise TimeFault(faults.UNREADABLE, int(np.argmin(np.isfinite(counts))))
    low, high = float(counts.min()), float(counts.max())
    whole = max(-low, high) < 2.0**63 and bool(np.all(counts == np.floor(counts)))
    if whole or counts.dtype.kind == "i":
        counts = counts.astype(np.int64, copy=False)
    axis = _packed(counts, role) if counts.dtype.kind == "i" else _fractional(counts, role)
    if axis is None and role is not None:
        axis = _by_range(counts, role, low, high)
    if axis is None and role == DATE and not runs_one_way(counts) and not _sorts(low, high):
        raise TimeFault(faults.UNKNOWN_SPELLING)
    return pd.Index(counts) if axis is None else axis


def may_be_years(counts: NDArray[Any]) -> bool:
    return bool(counts.min() >= 1600 and counts.max() < 2100 and np.all(counts % 1 == 0))


def may_be_unix_times(counts: NDArray[Any]) -> bool:
    """From 2001 to 2033, in seconds or a decimal part of them."""
    return any(10**k <= counts.min() and counts.max() < 2 * 10**k for k in (9, 12, 15, 18))


def _sorts(low: float, high: float) -> bool:
    """Serials, 202452 and the like, but not ddmmyyyy."""
    ranges = [(0, 80_000), (100_001, 210_053), (1e8, np.inf)]
    return any(start <= low and high <= end for start, end in ranges)


def _packed(counts: Integers, role: str | None) -> Axis | None:
    """yyyymm, followed by any of dd, hh, mm and ss."""
    size = len(str(counts.max()))
    if size not in (6, 8, 10, 12, 14) or (role is None and len(counts) < 8):
        return None
    fields = [counts // 10 ** (size - 4)]
    fields += [counts // 10**place % 100 for place in range(size - 6, -1, -2)]
    year, month, day = (*fields, 1)[:3]
    real = (year >= (1000 if role else 1600)) & (year <= 2300) & is_real_day(year, month, day)
    if not real.all():
        # Publishers give a year's total as a 13th month, or under the bare year.
        totals = (month == 13) & (size == 6) | (counts >= year.max() - 400) & (counts <= year.max())
        if 2 * real.sum() > max(24, len(counts)) and np.all(real | totals):
            raise TimeFault(faults.MIXED, int(np.argmin(real)))
        return None
    if size == 6:
        return periods(month_count(year, month), "M")
    seconds = day_count(month_count(year, month), day) * SECONDS_IN_DAY
    for field, length, most in zip(fields[3:], (3600, 60, 1), (24, 59, 60), strict=False):
        if field.max() > most:
            return None
        seconds += field * length
    # Unix times of a short span can pass for yyyymmddhh, but then all fall on one day.
    return None if size == 10 and np.ptp(counts) < 25 else stamps(seconds, "s")


def _fractional(counts: NDArray[np.float64], role: str | None) -> Axis | None:
    """03.2024 for March, 2024.03 for the same, or 2024.25 for April."""
    if role is None or counts.min() < 1 or counts.max() > 2300:
        return None
    month, year = np.divmod(np.round(counts * 1e4), 1e4)
    if np.all((month <= 12) & (year >= 1800) & (year <= 2100)):
        return periods(month_count(year, month.astype(np.int64)), "M")
    if counts.min() < 1000 or role not in (YEAR, DATE):
        return None
    year, part = np.divmod(counts, 1)
    for months in (part * 100 - 1, (part * 10 - 1) * 3, part * 12, part * 12 - 0.5):
        nearest = np.round(months).astype(np.int64)
        if np.abs(months - nearest).max() < 0.07 and 0 <= nearest.min() <= nearest.max() < 12:
            axis = periods(month_count(year, nearest + 1), "M" if np.any(nearest % 3) else "Q")
            steps = np.diff(np.unique(axis.asi8))
            if len(steps) + 1 == len(np.unique(counts)) and np.all(steps == 1):
                return axis
    return None


def _by_range(counts: NDArray[Any], role: str, low: float, high: float) -> Axis | None:
    whole = counts.dtype.kind == "i"
    if whole and (100 if role == YEAR else 1600) <= high <= 2300 and low >= (role != YEAR) * 1600:
        return periods(month_count(counts, 1), "Y") if low >= 1 else None
    if whole and low >= 16_001 and high <= 23_004 and set(np.unique(counts % 10)) == {1, 2, 3, 4}:
        return periods(month_count(counts // 10, counts % 10 * 3), "Q")
    if role == DATE and low >= 10_000 and high <= 80_000:
        milliseconds = np.round((counts - _SERIAL_OF_1970) * (1000.0 * SECONDS_IN_DAY))
        return stamps(milliseconds.astype(np.int64), "ms")
    for unit, (start, end) in _UNIX.items():
        if role != YEAR and start <= low and high < end:
            if whole:
                return stamps(counts, unit)
            return stamps(np.round(counts * 1e6).astype(np.int64)) if unit == "s" else None
    return None
