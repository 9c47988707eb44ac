"""Bring the indexes of several series onto one calendar."""

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from tsdep._errors import DataWarning, InputError, Note, note
from tsdep._input.time.axis import is_dated
from tsdep._input.time.counts import may_be_years, read_counts
from tsdep._input.time.faults import TimeFault
from tsdep._input.time.names import YEAR, role_of

_UNITS = ("s", "ms", "us", "ns")


def align(
    indexes: list[Any], names: list[str], notes: list[Note], keep_all: bool = False
) -> tuple[Any, list[Any]]:
    """The labels that every index has, and their rows in each. A note counts the rows lost.

    With `keep_all` they are those that any has, and a row that one lacks is -1.
    """
    if all(index.equals(indexes[0]) for index in indexes[1:]):
        return indexes[0], [slice(None)] * len(indexes)
    indexes = comparable(indexes, names)
    shared = indexes[0]
    for index in indexes[1:]:
        shared = shared[index.get_indexer(shared) >= 0]
    if len(shared) == 0:
        raise InputError(f"{' and '.join(names)} {_why_disjoint(indexes)}")
    if keep_all and all(index.is_monotonic_increasing for index in indexes):
        for index in indexes:
            shared = shared.union(index)
    if any(index.is_monotonic_increasing for index in indexes):
        shared = shared.sort_values()
    lost = [
        f"{len(index) - len(shared)} of the {len(index)} rows of {name}"
        for index, name in zip(indexes, names, strict=True)
        if len(index) > len(shared)
    ]
    if lost:
        message = f"aligning on the index dropped {' and '.join(lost)}; {len(shared)} rows remain."
        notes.append(note(DataWarning, message))
    return shared, [index.get_indexer(shared) for index in indexes]


def comparable(indexes: list[Any], names: list[str]) -> list[Any]:
    """The indexes in one type, so that equal times are equal labels."""
    for index, name in zip(indexes, names, strict=True):
        if not index.is_unique:
            raise InputError(
                f"{name} has a duplicate index label, {index[index.duplicated()][0]}; if it stacks "
                "several series, give each its own column, and otherwise keep one row for each"
            )
    dated = [k for k, index in enumerate(indexes) if is_dated(index)]
    if not dated:
        return indexes
    first = next((k for k in dated if isinstance(indexes[k], pd.PeriodIndex)), dated[0])
    model = indexes[first]
    alike = [
        _like(index, model, f"{names[first]} and {name}", name)
        for index, name in zip(indexes, names, strict=True)
    ]
    if not isinstance(model, pd.DatetimeIndex):
        return alike
    alike = _in_one_unit(alike)
    for index, name in zip(alike, names, strict=True):
        _require_one_time_of_day(alike[first], index, names[first], name)
    return alike if model.tz is None else [index.tz_convert(model.tz) for index in alike]


def _like(index: Any, model: Any, both: str, name: str) -> Any:
    if index.nlevels == 1 and index.dtype.kind in "iu" and len(index):
        with suppress(TimeFault):
            index = read_counts(np.asarray(index), role_of(str(model.name)))
        if not is_dated(index) and may_be_years(np.asarray(index)):
            index = read_counts(np.asarray(index), YEAR)
    if isinstance(model, pd.PeriodIndex) and isinstance(index, pd.DatetimeIndex):
        frequency: Any = model.freq
        index = index.tz_localize(None).to_period(frequency)
        if not index.is_unique:
            raise InputError(_two_frequencies(both))
    if type(index) is not type(model):
        kind = "another kind of time" if is_dated(index) else "no dates"
        raise InputError(
            f"{both} have no dates or index labels in common, since {name} has {kind}; index both "
            "by their dates"
        )
    if isinstance(model, pd.PeriodIndex) and index.freq != model.freq:
        raise InputError(_two_frequencies(both))
    if (getattr(index, "tz", None) is None) != (getattr(model, "tz", None) is None):
        raise InputError(
            f"only one of {both} has a time zone on its dates; give the other the zone that its "
            "clock was in, with tz_localize"
        )
    return index


def _two_frequencies(both: str) -> str:
    return f"{both} are observed at different frequencies; resample them to one calendar"


def _in_one_unit(indexes: list[Any]) -> list[Any]:
    finest = max((index.unit for index in indexes), key=_UNITS.index)
    try:
        return [index.as_unit(finest) for index in indexes]
    except (ValueError, OverflowError):  # nanoseconds start in 1677
        return [index.as_unit("us") for index in indexes]


def _require_one_time_of_day(first: Any, other: Any, first_name: str, name: str) -> None:
    """Refuse daily series whose days agree but whose stamps do not."""
    if first.equals(other):
        return
    days = [index.tz_localize(None).normalize() for index in (first, other)]
    if not (days[0].is_unique and days[1].is_unique):
        return
    rows = days[1].get_indexer(days[0])
    own, others = first[rows >= 0], other[rows[rows >= 0]]
    apart = np.flatnonzero(own.asi8 != others.asi8)
    one_zone = str(first.tz) == str(other.tz)
    # A few days differ where one market closed early. Zones differ for a whole summer.
    if len(apart) <= len(own) // (2 if one_zone else 10):
        return
    if 2 * len(np.intersect1d(first.asi8, other.asi8)) > len(own) and len(apart) == len(own):
        return  # the same moments, on either side of midnight
    cause = "at another time of day" if one_zone else "in different time zones"
    raise InputError(
        f"{first_name} and {name} have the same days, but stamped {cause}: {own[apart[0]]} and "
        f"{others[apart[0]]}. To pair them by day, put each in its own local zone and then take "
        "index.tz_localize(None).normalize()"
    )


def _why_disjoint(indexes: list[Any]) -> str:
    if not is_dated(indexes[0]):
        return (
            "have no dates or index labels in common; index both by their dates or, only if the "
            "same row is the same time in each, pass their .to_numpy()"
        )
    spans = " and ".join(f"{index[0]} to {index[-1]}" for index in indexes if len(index))
    return (
        f"have no dates in common: they run {spans}. If they stamp the same periods differently, "
        'as on the first and the last day of a month, use .to_period("M") or the like'
    )
