"""The conventions for series that every public function follows: alignment and missing values."""

from typing import Any, NamedTuple

import numpy as np

from tsdep import _core
from tsdep._errors import InputError, Note
from tsdep._input.arrays import is_pandas, to_vector
from tsdep._input.gaps import check_missing, without_missing
from tsdep._options import Floats

_PLAIN = {np.ndarray}


class Sample(NamedTuple):
    """Series of one length with no missing value. The core checks that they are finite."""

    values: list[Floats]
    names: list[str]  # a pandas or polars series' own name, or else the argument's
    notes: list[Note]  # for emit()
    index: Any = None  # the pandas labels of the rows that were kept, if there are any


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
        series, index = _in_order_and_aligned(series, names, notes)
    values = list(map(to_vector, series, names))
    if len(set(map(len, values))) > 1:
        odd = next(i for i, one in enumerate(values) if len(one) != len(values[0]))
        raise InputError(
            f"{names[0]} has length {len(values[0])} but {names[odd]} has length "
            f"{len(values[odd])}; give series of the same length, or pandas series to align on "
            "their index"
        )
    if missing != "mask" and any(map(_core.has_nan, values)):
        values, rows = without_missing(values, names, missing, notes)
        index = None if index is None else index[rows]
    return Sample(values, names, notes, index)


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
    series: list[Any], names: list[str], notes: list[Note]
) -> tuple[list[Any], Any]:
    indexed = [i for i, one in enumerate(series) if is_pandas(one)]
    if not indexed:
        return series, None
    from tsdep._input import calendar

    ordered = [calendar.in_time_order(series[i], names[i], notes) for i in indexed]
    aligned = calendar.align(ordered, [names[i] for i in indexed], notes)
    result = dict(zip(indexed, aligned, strict=True))
    # A plain array is paired by position with the first pandas series as it was given.
    given = series[indexed[0]]
    for i, one in enumerate(series):
        if i not in result:
            values = to_vector(one, names[i])
            if len(values) == len(given):
                values = calendar.follow(values, given.index, aligned[0].index)
            result[i] = values
    return [result[i] for i in range(len(series))], aligned[0].index
