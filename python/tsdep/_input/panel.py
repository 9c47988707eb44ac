"""From a table of series to the rows of one array."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tsdep import _core
from tsdep._errors import DataWarning, InputError, Note, note
from tsdep._input.arrays import (
    is_pandas,
    may_carry_time,
    require_within_limit,
    to_floats,
    to_vector,
)
from tsdep._input.gaps import interpolated, taken, with_skipped_dates
from tsdep._input.series import printable
from tsdep._options import Floats
from tsdep._output.summary import count_of


@dataclass
class Panel:
    series: Floats  # a row for each
    labels: list[Hashable]  # the columns' own, or their positions
    unreadable: dict[int, str] = field(default_factory=dict)  # reasons, by position
    notes: list[Note] = field(default_factory=list)
    index: Any = None  # the rows' dates, or else their pandas labels, if any
    order: Any = None  # where each row stood before the dates were sorted
    row_labels: Any = None  # the pandas labels of rows that a column dates
    is_pandas: bool = False
    given_rows: int = 0  # before any alignment

    def names(self) -> list[str]:
        return [name_of(label) for label in self.labels]

    def add_skipped_dates(self) -> None:
        (self.series,), self.index = with_skipped_dates([self.series], self.index)

    def interpolate(self) -> None:
        filled = 0
        self.series = self.series.copy()
        for row in self.series:
            if 0 < (missing := np.isnan(row).sum()) < len(row):
                row[:] = interpolated(row)
                filled += missing - np.isnan(row).sum()
        if filled:
            message = f"interpolation filled {count_of(int(filled), 'missing value')}."
            self.notes.append(note(DataWarning, message))


def name_of(label: Hashable) -> str:
    return f"column {label}" if isinstance(label, int | np.integer) else printable(label)


def require_within_limits(data: Any, keeps_every_pair: bool) -> None:
    """The core checks the same, but only after the table has been copied."""
    shape: Any = getattr(data, "shape", ())
    count = shape[1] if len(shape) == 2 else 0
    if count > _core.MAX_SCREENED_SERIES:
        raise InputError(
            f"data has {count} columns, over the limit of {_core.MAX_SCREENED_SERIES}; rows are "
            "time and columns are series, so it may need transposing"
        )
    if keeps_every_pair and (pairs := count * (count - 1) // 2) > _core.MAX_KEPT_PAIRS:
        raise InputError(
            f"data has {count} columns, so {pairs} pairs, over the limit of {_core.MAX_KEPT_PAIRS} "
            "that a result holds; set a threshold, such as 0.05, to keep only the discoveries"
        )


def read_panel(data: Any, argument: str = "data") -> Panel:
    if isinstance(data, Mapping):
        data = _frame_of(data, argument)
    if may_carry_time(data) and (indexed := _from_indexed(data, argument)):
        panel = indexed
    elif hasattr(data, "get_columns"):  # polars
        panel = _from_columns([(column.name, column) for column in data.get_columns()], len(data))
    else:
        values = to_floats(data, argument)
        if values.ndim != 2:
            raise InputError(
                f"{argument} has shape {values.shape}; give a table with time down the rows and "
                "a series in each column"
            )
        require_within_limit(values, argument)
        panel = Panel(_transposed(values), list(range(values.shape[1])))
    if repeated := [label for label, count in Counter(panel.labels).items() if count > 1]:
        raise InputError(f"{argument} has several columns named {repeated[0]!r}; rename them")
    return panel


def _from_indexed(data: Any, argument: str) -> Panel | None:
    from tsdep._input import calendar

    notes: list[Note] = []
    if (rows := calendar.in_time_order(data, argument, notes)) is None:
        return None
    frame = rows.data.to_frame() if rows.data.ndim == 1 else rows.data
    if all(dtype == np.float64 for dtype in frame.dtypes):
        panel = Panel(_transposed(frame.to_numpy()), list(frame.columns))
    else:
        panel = _from_columns(list(frame.items()), len(frame))
    # A column of dates keeps its place, so that the others keep their positions.
    for i in panel.unreadable.keys() & rows.time_columns:
        panel.unreadable[i] = f"{name_of(panel.labels[i])} dates the rows, and is no series"
    panel.notes, panel.index, panel.order = notes, frame.index, rows.positions()
    panel.row_labels, panel.is_pandas = rows.labels, is_pandas(data)
    return panel


def append(panel: Panel, outside: Any, argument: str, keep_all: bool) -> list[int]:
    """Adds series from outside, on the rows that both have or, with `keep_all`, that either has."""
    extra = _from_indexed(outside, argument) if _is_indexed_vector(outside) else None
    if extra is None and len(getattr(outside, "shape", ())) == 1:
        outside = to_vector(outside, argument)[:, None]
    extra = extra or read_panel(outside, argument)
    panel.notes += extra.notes
    given_rows = panel.given_rows = panel.given_rows or panel.series.shape[1]
    if indexes := _indexes_to_align(panel, extra):
        from tsdep._input.alignment import align

        shared, (own, other) = align(
            indexes,
            ["data", argument],
            panel.notes,
            keep_all and _is_dated(panel) and _is_dated(extra),
        )
        if indexes[0] is panel.row_labels or indexes[1] is extra.row_labels:
            own, other = np.arange(len(indexes[0]))[own], np.arange(len(indexes[1]))[other]
            dated, rows = (panel, own) if indexes[0] is panel.row_labels else (extra, other)
            by_date = np.argsort(rows)
            shared, own, other = dated.index[rows[by_date]], own[by_date], other[by_date]
        panel.series, extra.series = taken(panel.series, own), taken(extra.series, other)
        panel.index = shared
        # A plain array that comes later is paired with the rows as they were given.
        if panel.order is not None:
            panel.order = panel.order if isinstance(own, slice) else np.append(panel.order, -1)[own]
        if panel.row_labels is not None:
            panel.row_labels = panel.row_labels[own]
    elif extra.series.shape[1] != given_rows:
        raise InputError(
            f"data has {given_rows} rows but {argument} has {extra.series.shape[1]}; "
            "give series of the same length"
        )
    elif _is_dated(extra) or panel.order is None:  # the other's rows follow as they were given
        if extra.order is not None:
            panel.series, panel.index = panel.series[:, extra.order], extra.index
            panel.order = extra.order
    else:
        extra.series = taken(extra.series, panel.order)
    first = len(panel.labels)
    used = set(panel.labels)
    panel.labels += [f"{one} ({argument})" if one in used else one for one in extra.labels]
    panel.unreadable.update({first + i: reason for i, reason in extra.unreadable.items()})
    panel.series = np.ascontiguousarray(np.vstack([panel.series, extra.series]))
    return list(range(first, len(panel.labels)))


def _is_indexed_vector(data: Any) -> bool:
    return may_carry_time(data) and len(getattr(data, "shape", ())) == 1


def _is_dated(panel: Panel) -> bool:
    return hasattr(panel.index, "freq")


def _indexes_to_align(*panels: Panel) -> list[Any]:
    """The dates of both, or else the pandas labels of both. Nothing means pairing by position."""
    if all(map(_is_dated, panels)):
        return [panel.index for panel in panels]
    if not all(panel.is_pandas for panel in panels):
        return []
    return [panel.index if panel.row_labels is None else panel.row_labels for panel in panels]


def _frame_of(given: Mapping[Any, Any], argument: str) -> Any:
    import pandas as pd

    from tsdep._input import alignment, calendar

    columns = dict(given)
    for label, column in columns.items():
        if getattr(column, "shape", ()):
            require_within_limit(column, name_of(label))
    found = {
        i: rows
        for i, (label, column) in enumerate(columns.items())
        if may_carry_time(column) and (rows := calendar.in_time_order(column, name_of(label), []))
    }
    labels = list(columns)
    indexed = calendar.to_be_aligned(found, [is_pandas(column) for column in columns.values()])
    # Back in their given order, in which plain arrays meet them.
    series = [rows.as_given(name_of(labels[i])) for i, rows in indexed.items()]
    indexes = [one.index for one in series]
    if not all(index.equals(indexes[0]) for index in indexes):
        indexes = alignment.comparable(indexes, [name_of(labels[i]) for i in indexed])
    for i, one, index in zip(indexed, series, indexes, strict=True):
        columns[labels[i]] = one.set_axis(index)
    for i in found.keys() - indexed.keys():
        columns[labels[i]] = found[i].data.to_numpy()
    try:
        return pd.DataFrame(columns)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"the series in {argument} do not form a table ({error}); give arrays of one length, "
            "or pandas series with one row for each date"
        ) from None


def _from_columns(columns: list[tuple[Hashable, Any]], length: int) -> Panel:
    panel = Panel(np.full((len(columns), length), np.nan), [label for label, _ in columns])
    for i, (label, column) in enumerate(columns):
        try:
            panel.series[i] = to_vector(column, name_of(label))
        except InputError as error:
            panel.unreadable[i] = str(error)
    return panel


def _transposed(values: Floats) -> Floats:
    if values.flags.f_contiguous:
        return values.T
    # In strips, so that both the reads and the writes stay within the cache.
    series = np.empty(values.shape[::-1])
    for first in range(0, len(values), 128):
        series[:, first : first + 128] = values[first : first + 128].T
    return series
