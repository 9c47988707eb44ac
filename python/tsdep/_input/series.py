"""The conventions for series that every public function follows: alignment and missing values."""

from typing import Any, NamedTuple

import numpy as np

from tsdep import _core
from tsdep._errors import InputError, Note
from tsdep._input.arrays import is_pandas, may_carry_time, to_vector
from tsdep._input.gaps import check_missing, taken, with_skipped_dates, without_missing
from tsdep._options import Floats

_PLAIN = {np.ndarray}


class Sample(NamedTuple):
    """Series of one length with no missing value. The core checks that they are finite."""

    values: list[Floats]
    names: list[str]  # a pandas or polars series' own name, or else the argument's
    notes: list[Note]  # for emit()
    index: Any = None  # the dates of the rows that were kept, or else their pandas labels, if any


def read_series(arguments: dict[str, Any], missing: str, *, can_mask: bool = False) -> Sample:
    """Apply the conventions to the series, given by the names of their arguments."""
    check_missing(missing, can_mask)
    series = list(arguments.values())
    names = list(arguments)
    notes: list[Note] = []
    index = None
    # Loops go through map here, since this runs in each call on a short series.
    if set(map(type, series)) != _PLAIN:
        names = _names(arguments)
        if any(map(may_carry_time, series)):
            series, names, index = _in_order_and_aligned(arguments, names, notes, missing == "mask")
    values = list(map(to_vector, series, names))
    if len(set(map(len, values))) > 1:
        odd = next(i for i, one in enumerate(values) if len(one) != len(values[0]))
        raise _unequal(names[0], len(values[0]), names[odd], len(values[odd]))
    if missing == "mask":
        values, index = with_skipped_dates(values, index)
    elif any(map(_core.has_nan, values)):
        values, rows = without_missing(values, names, missing, notes)
        index = None if index is None else index[rows]
    return Sample(values, names, notes, index)


def _unequal(name: str, length: int, other: str, other_length: int) -> InputError:
    return InputError(
        f"{name} has length {length} but {other} has length {other_length}; give series of the "
        "same length that cover the same times, or pandas series to align on their dates"
    )


def _names(arguments: dict[str, Any]) -> list[str]:
    names = []
    for argument, one in arguments.items():
        columns = getattr(one, "columns", None)
        if columns is None:
            own = getattr(one, "name", None)
        else:
            own = columns[0] if len(columns) == 1 else None
        names.append(argument if own is None else printable(own) or argument)
    if len(set(names)) < len(names):
        return [a if n == a else f"{n} ({a})" for n, a in zip(names, arguments, strict=True)]
    return names


def printable(label: object) -> str:
    """As text that the core can take: UTF-8 has no lone surrogates."""
    return str(label).encode(errors="replace").decode()


def _in_order_and_aligned(
    arguments: dict[str, Any], names: list[str], notes: list[Note], keep_all: bool
) -> tuple[list[Any], list[str], Any]:
    from tsdep._input import alignment, calendar

    series = list(arguments.values())
    found = {
        i: rows
        for i, one in enumerate(series)
        if may_carry_time(one) and (rows := calendar.in_time_order(one, names[i], notes))
    }
    indexed = calendar.to_be_aligned(found, [is_pandas(one) for one in series])
    if not indexed:
        return series, names, None
    for i, rows in indexed.items():
        series[i] = rows.one_series(names[i])
    names = _names(dict(zip(arguments, series, strict=True)))
    indexes = [rows.data.index for rows in indexed.values()]
    index, kept = alignment.align(indexes, [names[i] for i in indexed], notes, keep_all)
    # A plain array is paired by position with the first indexed series as it was given.
    first = next(iter(indexed.values()))
    kept_of = dict(zip(indexed, kept, strict=True))
    for i, one in enumerate(series):
        series[i] = to_vector(one, names[i])
        if i in indexed:
            series[i] = taken(series[i], kept_of[i])
        elif len(series[i]) == len(first.data):
            series[i] = taken(series[i][first.positions()], kept[0])
    return series, names, index
