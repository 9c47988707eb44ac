"""The conventions for series that every public function follows: alignment and missing values."""

from typing import Any, NamedTuple

import numpy as np

from tsdep import _core
from tsdep._arrays import is_pandas, to_vector
from tsdep._errors import DataWarning, InputError, Note, note
from tsdep._options import Floats, choice

MISSING = ("raise", "interpolate", "drop")


class Sample(NamedTuple):
    """Series of one length with no missing value. The core checks that they are finite."""

    values: list[Floats]
    names: list[str]  # a pandas or polars series' own name, or else the argument's
    notes: list[Note]  # for emit()
    index: Any = None  # the pandas labels of the rows that were kept, if there are any


def read_series(arguments: dict[str, Any], missing: str) -> Sample:
    """Apply the conventions to the series, given by the names of their arguments."""
    choice("missing", missing, MISSING)
    series = list(arguments.values())
    names = list(arguments)
    notes: list[Note] = []
    if _core.are_clean_arrays(series):
        return Sample(series, names, notes)
    index = None
    if not all(type(one) is np.ndarray for one in series):
        names = _names(arguments)
        series, index = _in_order_and_aligned(series, names, notes)
    values = [to_vector(one, name) for one, name in zip(series, names, strict=True)]
    for one, name in zip(values, names, strict=True):
        if len(one) != len(values[0]):
            raise InputError(
                f"{names[0]} has length {len(values[0])} but {name} has length {len(one)}; give "
                "series of the same length, or pandas series to align on their index"
            )
    if any(map(_core.has_nan, values)):
        values, rows = _without_missing(values, names, missing, notes)
        index = None if index is None else index[rows]
    return Sample(values, names, notes, index)


def observed_span(present: Any) -> slice:
    """From the first true entry to the last."""
    if not present.any():
        return slice(0, 0)
    return slice(int(present.argmax()), len(present) - int(present[::-1].argmax()))


def interpolated(values: Floats) -> Floats:
    """With straight lines across the interior gaps, by position."""
    known = np.flatnonzero(~np.isnan(values))
    gaps = np.flatnonzero(np.isnan(values))
    filled = values.copy()
    with np.errstate(invalid="ignore"):
        filled[gaps] = np.interp(gaps, known, values[known], left=np.nan, right=np.nan)
    return filled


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
    from tsdep import _calendar

    ordered = [_calendar.in_time_order(series[i], names[i], notes) for i in indexed]
    aligned = _calendar.align(ordered, [names[i] for i in indexed], notes)
    result = dict(zip(indexed, aligned, strict=True))
    # A plain array is paired by position with the first pandas series as it was given.
    given = series[indexed[0]]
    for i, one in enumerate(series):
        if i not in result:
            values = to_vector(one, names[i])
            if len(values) == len(given):
                values = _calendar.follow(values, given.index, aligned[0].index)
            result[i] = values
    return [result[i] for i in range(len(series))], aligned[0].index


def _without_missing(
    values: list[Floats], names: list[str], missing: str, notes: list[Note]
) -> tuple[list[Floats], Any]:
    present = [~np.isnan(one) for one in values]
    for known, name in zip(present, names, strict=True):
        if not known.any():
            raise InputError(f"every value of {name} is missing; give a series with data in it")
    spans = [observed_span(known) for known in present]
    rows = np.arange(max(span.start for span in spans), min(span.stop for span in spans))
    if len(rows) == 0:
        raise InputError(f"{' and '.join(names)} are never observed at the same time; check them")
    complete = np.ones(len(rows), dtype=bool)
    for i, name in enumerate(names):
        gaps = rows[~present[i][rows]]
        if len(gaps) == 0:
            continue
        counted = f"{len(gaps)} missing value{'s' if len(gaps) > 1 else ''}"
        if missing == "raise":
            raise InputError(
                f"{name} has {counted} (NaN) inside it, the first at position {gaps[0]}; "
                "set missing='interpolate' or missing='drop', or fill them yourself"
            )
        if missing == "interpolate":
            values[i] = interpolated(values[i])
            notes.append(note(DataWarning, f"interpolation filled {counted} of {name}."))
        else:
            complete &= present[i][rows]
            message = f"dropping {counted} of {name} closed up the gaps, which shortens lags there."
            notes.append(note(DataWarning, message))
    rows = rows[complete]
    return [one[rows] for one in values], rows
