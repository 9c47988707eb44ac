"""Ordering and aligning pandas objects by their index."""

import datetime
from typing import Any

import pandas as pd

from tsdep._errors import DataWarning, InputError, Note, note


def in_time_order(data: Any, name: str, notes: list[Note]) -> Any:
    """The rows by ascending date. An index that holds no dates keeps its order."""
    dates = _as_dates(data.index)
    if dates is None:
        return data
    if dates.hasnans:
        raise InputError(f"{name} has rows with no date (NaT) in its index; drop or date them")
    _require_unique(dates, name, "date")
    data = data.set_axis(dates)
    if dates.is_monotonic_increasing:
        return data
    if not dates.is_monotonic_decreasing:
        notes.append(note(DataWarning, f"the dates of {name} were out of order, and were sorted."))
    return data.sort_index()


def align(series: list[Any], names: list[str], notes: list[Note]) -> list[Any]:
    """The rows that every series has, with a note of how many each one lost."""
    shared = series[0].index
    if all(one.index.equals(shared) for one in series[1:]):
        return series
    for one, name in zip(series, names, strict=True):
        _require_unique(one.index, name, "index label")
        if (getattr(one.index, "tz", None) is None) != (getattr(shared, "tz", None) is None):
            raise InputError(
                f"only one of {names[0]} and {name} has a time zone on its dates; "
                "use tz_localize so that both or neither do"
            )
        shared = shared[shared.isin(one.index)]
    if len(shared) == 0:
        raise InputError(
            f"{' and '.join(names)} have no dates or index labels in common; put them on one "
            "calendar, or pass their .to_numpy() to pair them by position"
        )
    if any(one.index.is_monotonic_increasing for one in series):
        shared = shared.sort_values()
    lost = [
        f"{len(one) - len(shared)} of the {len(one)} rows of {name}"
        for one, name in zip(series, names, strict=True)
        if len(one) > len(shared)
    ]
    if lost:
        message = f"aligning on the index dropped {' and '.join(lost)}; {len(shared)} rows remain."
        notes.append(note(DataWarning, message))
    return [one.loc[shared] for one in series]


def follow(values: Any, given: Any, final: Any) -> Any:
    """Values that had no index, reordered and thinned as the rows of `given` were."""
    dates = _as_dates(given)
    labels = given if dates is None else dates
    return values if labels.equals(final) else values[labels.get_indexer(final)]


def _as_dates(index: Any) -> Any:
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex | pd.TimedeltaIndex):
        return index
    if len(index) == 0 or index.nlevels > 1:
        return None
    if isinstance(index[0], datetime.date):
        return pd.to_datetime(index, utc=getattr(index[0], "tzinfo", None) is not None)
    # Dates read from a file often stay text. Only the ISO spelling is beyond doubt.
    if isinstance(index[0], str) and index.astype(str).str.match(r"\d{4}-\d\d(-\d\d|$)").all():
        try:
            return pd.to_datetime(index, format="ISO8601")
        except ValueError:
            return None
    return None


def _require_unique(index: Any, name: str, what: str) -> None:
    if not index.is_unique:
        raise InputError(
            f"{name} has a duplicate {what}, {index[index.duplicated()][0]}; keep one row for "
            "each, for example with .groupby(level=0).last()"
        )
