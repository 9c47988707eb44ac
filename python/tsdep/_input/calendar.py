"""Find the time that a series or table carries, and put its rows in that order."""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsdep._errors import DataWarning, InputError, Note, note
from tsdep._input.arrays import is_pandas
from tsdep._input.foreign import as_pandas
from tsdep._input.time import faults
from tsdep._input.time.axis import Axis, has_ties, is_dated, is_yearly, keys_of, runs_one_way
from tsdep._input.time.cells import Cells, holds_numbers, spread_sample, text_at
from tsdep._input.time.columns import Columns, Dating
from tsdep._input.time.counts import read_counts
from tsdep._input.time.faults import TimeFault
from tsdep._input.time.names import DATE, YEAR, is_field, role_of
from tsdep._input.time.stored import cells_of

_CONVERT = " Convert the dates with pandas.to_datetime, giving their format=."
# What a second level of whole numbers under the years or days is, by its first and last value.
_IMPLIED_FIELDS = {(1, 4): "quarter", (1, 12): "month", (1, 52): "week", (1, 53): "week"}
_IMPLIED_FIELDS |= {(1, 365): "doy", (1, 366): "doy", (0, 23): "hour"}


class Rows(NamedTuple):
    """A pandas object from oldest to newest, indexed by its dates if it has any."""

    data: Any
    order: Any = None  # where each row stood, if any has moved
    time_columns: tuple[int, ...] = ()
    labels: Any = None  # the index that gave way to those columns' dates
    is_unstacked: bool = False

    def positions(self) -> Any:
        return np.arange(len(self.data)) if self.order is None else self.order

    def one_series(self, name: str) -> Any:
        """The data without the columns that date it."""
        if self.is_unstacked:
            raise InputError(
                f"{name} stacks {self.data.shape[1]} series under its MultiIndex, the first being "
                f"{self.data.columns[0]}; choose one with .xs, or give them all to screen"
            )
        if not self.time_columns or self.data.shape[1] == len(self.time_columns):
            return self.data
        return self.data.iloc[:, np.delete(np.arange(self.data.shape[1]), self.time_columns)]

    def as_given(self, name: str) -> Any:
        """One series with its dates, in the order in which it came."""
        series = self.one_series(name)
        series = series.iloc[:, 0] if self.time_columns and series.shape[1] == 1 else series
        return series if self.order is None else series.iloc[np.argsort(self.order)]


def to_be_aligned(found: dict[int, Rows], are_pandas: list[bool]) -> dict[int, Rows]:
    """Pandas objects without dates meet the dated objects of other libraries by position."""
    dated = {i: rows for i, rows in found.items() if is_dated(rows.data.index)}
    return dated if dated and not any(are_pandas[i] for i in dated) else found


def in_time_order(data: Any, name: str, notes: list[Note]) -> Rows | None:
    """Rows without time keep their order. ``None`` unless there is time, or a pandas index."""
    table = data if is_pandas(data) else as_pandas(data)
    if table is None:
        return None
    rows = _by_index(table, name, notes) if len(table) else None
    if rows is None and table.ndim == 2 and len(table):
        rows = _by_column(table, name, notes)
        if rows and table is not data:
            rows = rows._replace(labels=None)
    return rows or (Rows(data) if table is data else None)


def _by_index(data: Any, name: str, notes: list[Note]) -> Rows | None:
    index = data.index
    if is_dated(index):
        if index.hasnans:
            raise InputError(f"{name} has rows with no date (NaT) in its index; drop or date them")
        return _sorted(data, index, name, notes)
    if isinstance(index, pd.RangeIndex) and index.name is None and min(index[0], index[-1]) < 1000:
        return None
    levels = [cells_of(index.get_level_values(k)) for k in range(index.nlevels)]
    columns = Columns(_level_names(index, levels), levels, keep_zone=True, index=0)
    if (dating := _dating(columns, f"the index of {name}", notes)) is None:
        return None
    keys = keys_of(dating.axis)
    if has_ties(keys) and len(dating.columns) < index.nlevels:
        return _unstacked(data, dating, name)
    main = dating.columns[0]
    is_bare = index.nlevels == 1 and levels[0].dtype.kind in "if" and not role_of(columns.names[0])
    if is_bare and is_yearly(dating.axis):
        return _by_likely_years(data, keys, name, notes)
    if has_ties(keys) and _is_coarse(columns, main, keys, f"the index of {name}", notes):
        return None
    axis = dating.axis.rename(index.names[main]) if is_dated(dating.axis) else index
    return _sorted(data, axis, name, notes, keys)


def _level_names(index: Any, levels: list[Any]) -> list[str]:
    names = ["" if name is None else str(name) for name in index.names]
    if len(names) > 1 and names[1] in ("", names[0]) and levels[1].dtype.kind == "i":
        names[1] = _IMPLIED_FIELDS.get((levels[1].min(), levels[1].max()), names[1])
    return names


def _by_likely_years(data: Any, keys: Any, name: str, notes: list[Note]) -> Rows | None:
    """Unnamed numbers such as 1950 may also count the rows, so they stay labels."""
    if np.all(keys[1:] >= keys[:-1]):
        return None
    message = (
        f"the index of {name} looks like years, so its rows were sorted oldest first. If it holds "
        "row numbers, use .reset_index(drop=True)."
    )
    notes.append(note(DataWarning, message))
    return _sorted(data, data.index, name, [], keys)


def _by_column(frame: Any, name: str, notes: list[Note]) -> Rows | None:
    names = [label if isinstance(label, str) else "" for label in frame.columns]
    kinds = [dtype.kind for dtype in frame.dtypes]
    places = [
        k
        for k, (label, kind) in enumerate(zip(names, kinds, strict=True))
        if (kind not in "biuf" or role_of(label) or is_field(label))
        and 2 * frame.iloc[:, k].count() > len(frame)
    ]
    cells = [cells_of(frame.iloc[:, k]) for k in places]
    roles = [_trusted_name(names[k], one) for k, one in zip(places, cells, strict=True)]
    columns = Columns(roles, cells, keep_zone=True)
    if (dating := _dating(columns, name, notes)) is None:
        return None
    keys, subject = keys_of(dating.axis), f"column {names[places[dating.columns[0]]]!r} of {name}"
    if has_ties(keys):
        for k in columns.naming_columns(dating)[:1]:
            raise InputError(
                f"{name} stacks several series, since the dates in {subject} come again for each "
                f"{frame.columns[places[k]]!r}; give each its own column, with .pivot"
            )
        if np.all(keys[1:] >= keys[:-1]):
            notes += [] if keys[0] == keys[-1] else [_repeats(subject)]
            return None
    if np.any(keys[1:] < keys[:-1]) and (dating.rivals or not is_dated(dating.axis)):
        notes.append(note(DataWarning, f"{subject} was taken for the time, and orders the rows."))
    rows = _sorted(frame, dating.axis if is_dated(dating.axis) else frame.index, name, notes, keys)
    return rows._replace(
        time_columns=tuple(places[k] for k in dating.columns), labels=frame.index[rows.positions()]
    )


def _trusted_name(name: str, cells: Cells) -> str:
    """A column keeps the name of year or date after .diff(), and is then at most a counter."""
    if role_of(name) not in (DATE, YEAR) or is_dated(cells):
        return name
    if not holds_numbers(cells):
        return name if re.search(r"\d", "".join(map(str, spread_sample(cells)))) else ""
    try:
        return name if is_dated(read_counts(cells[~np.isnan(cells)], role_of(name))) else "t"
    except TimeFault as fault:
        return name if fault.cause == faults.MIXED else "t"


def _dating(columns: Columns, name: str, notes: list[Note]) -> Dating | None:
    try:
        return columns.dating()
    except TimeFault as fault:
        label = columns.names[fault.column]
        cause = fault.describe(
            f"column {label!r} of {name}" if columns.index is None else name,
            text_at(columns.cells[fault.column], fault.row),
            f"at position {fault.row}",
        )
        if fault.cause != faults.YEARLESS:
            mend = " Drop or correct such rows." * (fault.row > 0) + _CONVERT
            raise InputError(cause + mend) from None
        notes.append(note(DataWarning, f"{cause} The first row is taken to be the oldest."))
        return None


def _is_coarse(columns: Columns, main: int, keys: Any, subject: str, notes: list[Note]) -> bool:
    """Whether rising numbers repeat, as the year does on each of its months."""
    coarse = columns.cells[main].dtype.kind in "if" and bool(np.all(keys[1:] >= keys[:-1]))
    notes += [_repeats(subject)] if coarse else []
    return coarse


def _repeats(subject: str) -> Note:
    return note(DataWarning, f"times repeat in {subject}, and each row counts as one step.")


def _sorted(data: Any, axis: Axis, name: str, notes: list[Note], keys: Any = None) -> Rows:
    if keys is None and axis.is_monotonic_increasing and axis.is_unique:
        return Rows(data)
    keys = keys_of(axis) if keys is None else keys
    if has_ties(keys):
        raise InputError(
            f"{name} has a duplicate date, {axis[pd.Index(keys).duplicated()][0]}; if it stacks "
            "several series, give each its own column, and otherwise keep one row for each date"
        )
    data = data.set_axis(axis)
    if np.all(keys[1:] > keys[:-1]):
        return Rows(data)
    if not runs_one_way(keys):
        notes.append(note(DataWarning, f"the dates of {name} were out of order, and were sorted."))
    order = np.argsort(keys)
    return Rows(data.iloc[order], order)


def _unstacked(data: Any, dating: Dating, name: str) -> Rows:
    """From an (id, date) index to a column for each id."""
    ids = data.index.droplevel(dating.columns)
    groups, labels = pd.factorize(ids, use_na_sentinel=False)
    keys = keys_of(dating.axis)
    if has_ties(keys, groups):
        row = pd.MultiIndex.from_arrays([groups, keys]).duplicated().argmax()
        raise InputError(f"{name} has a duplicate date, {data.index[row]}; keep one row for each")
    _, firsts, slots = np.unique(keys, return_index=True, return_inverse=True)
    single = data.iloc[:, 0] if data.ndim == 2 and data.shape[1] == 1 else data
    wide = single.set_axis(pd.MultiIndex.from_arrays([slots, groups])).unstack()
    if single.ndim == 1:
        wide.columns = [labels[group] for group in wide.columns]
    else:
        wide.columns = [f"{labels[column[-1]]} {column[0]}" for column in wide.columns]
    return Rows(wide.set_axis(dating.axis[firsts]), is_unstacked=True)
