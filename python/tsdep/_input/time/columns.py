"""Find the columns that date the rows of a table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsdep._input.time import faults
from tsdep._input.time.axis import Axis, has_ties, is_dated, keys_of, runs_one_way
from tsdep._input.time.cells import (
    Cells,
    as_objects,
    distinct,
    fold,
    holds_numbers,
    is_blank,
    label_of,
    last_written,
    spread_sample,
    text_at,
)
from tsdep._input.time.counts import may_be_unix_times, may_be_years, read_counts
from tsdep._input.time.faults import TimeFault
from tsdep._input.time.fields import completed, holds_clock_times, read_clock_times
from tsdep._input.time.names import COUNTER, DATE, YEAR, is_field, role_of
from tsdep._input.time.spelling import is_date
from tsdep._input.time.typed import read_dates
from tsdep._input.time.zones import without_zone


class Dating(NamedTuple):
    axis: Axis
    columns: list[int]  # the main one first
    rivals: list[int]  # columns that hold other dates


def holds_dates(cells: Cells) -> bool:
    if is_dated(cells) or holds_numbers(cells):
        return isinstance(cells, pd.DatetimeIndex | pd.PeriodIndex)
    # Short words without a digit are marks of a missing value.
    texts = ((cell, label_of(cell)) for cell in spread_sample(cells))
    sample = [cell for cell, text in texts if len(text) > 4 or any(map(str.isdigit, text))]
    return 2 * sum(map(is_date, sample)) > len(sample)


def _as_floats(cells: Cells) -> NDArray[np.float64]:
    return np.asarray(pd.to_numeric(as_objects(cells), errors="coerce"), dtype=np.float64)


@dataclass
class Columns:
    """A table of raw cells, and what is known of how to read its time."""

    names: Sequence[str]
    cells: Sequence[Cells]
    groups: NDArray[np.intp] | None = None  # each row's series, where several are stacked
    date_order: str | None = None
    keep_zone: bool = False
    index: int | None = None  # the column that was the table's index
    numbers: Callable[[int], NDArray[np.float64]] | None = None  # for numbers typed another way

    def dating(self, chosen: int | None = None) -> Dating | None:
        """By the chosen column, or by the one that looks like the time. Times may repeat."""
        dated = [k for k, cells in enumerate(self.cells) if holds_dates(cells)]
        if chosen is None and dated:
            # A column such as "last updated" repeats itself, which the time of the rows does not.
            chosen = dated[0] if len(dated) == 1 else max(dated, key=self._variety)
        if chosen is None:
            return (
                self._by_name()
                or self._by_counter()
                or self._by_values()
                or self._by_counter(may_repeat=True)
            )
        rivals = [k for k in dated if k != chosen and not self._are_equal(k, chosen)]
        role = role_of(self.names[chosen]) or COUNTER
        return self._completed(self.axis(chosen, role), chosen)._replace(rivals=rivals)

    def axis(self, column: int, role: str | None) -> Axis:
        cells = self.cells[column]
        try:
            if is_dated(cells):
                if cells.hasnans:
                    raise TimeFault(faults.UNREADABLE, cells.isna().argmax())
                return cells if self.keep_zone else without_zone(cells)
            if holds_dates(cells):
                return read_dates(self._carried_down(cells), self.date_order, self.keep_zone)
            if holds_clock_times(cells):
                return read_clock_times(cells)
            counts = self._counts(column)
            if role == YEAR or self.groups is not None:  # often written only on its first row
                counts = counts[last_written(np.isnan(counts))]
            return read_counts(counts, role)
        except TimeFault as fault:
            fault.column = column
            raise

    def naming_columns(self, dating: Dating) -> list[int]:
        """The columns that tell apart the rows of one time, as a country's name does."""
        keys = keys_of(dating.axis)
        varying: dict[int, NDArray[np.intp]] = {}
        by_text_first = sorted(range(len(self.names)), key=lambda k: holds_numbers(self.cells[k]))
        for k in (k for k in by_text_first[:50] if k not in dating.columns):
            if is_field(self.names[k]):
                continue
            codes, labels = distinct(self._carried_down(self.cells[k], always=True))
            is_code = not any("." in label and label[-1].isdigit() for label in labels[:50])
            if is_code and 1 < len(labels) <= len(keys) // 2:
                if not has_ties(keys, codes):
                    return [k]
                varying[k] = codes
        joint = np.zeros(len(keys), dtype=np.intp)
        needed: list[int] = []
        for k, codes in varying.items():
            finer = pd.factorize(joint * len(keys) + codes)[0]
            if joint.max() < finer.max() < len(keys) // 2:
                joint, needed = finer, [*needed, k]
                if not has_ties(keys, joint):
                    return needed
        return []

    def _variety(self, column: int) -> int:
        return len(distinct(self.cells[column][:1000])[1])

    def _are_equal(self, first: int, second: int) -> bool:
        one, other = self.cells[first], self.cells[second]
        return len(one) == len(other) and bool(np.array_equal(one, other))

    def _carried_down(self, cells: Cells, always: bool = False) -> Cells:
        """Merged cells leave a label on only the first of its rows."""
        if (self.groups is None and not always) or is_dated(cells) or holds_numbers(cells):
            return cells
        blank = cells == b"" if cells.dtype.kind == "S" else np.array([*map(is_blank, cells)])
        return cells[last_written(blank)]

    def _counts(self, column: int) -> NDArray[Any]:
        cells = self.cells[column]
        if holds_numbers(cells):
            return np.asarray(cells)
        if len(text := text_at(cells, 0)) > 15 and text.isdecimal():
            try:  # a float would round nanoseconds away
                return np.array([int(label_of(cell)) for cell in as_objects(cells)], dtype=np.int64)
            except (ValueError, OverflowError):
                pass
        return self.numbers(column) if self.numbers else _as_floats(cells)

    def _completed(self, axis: Axis, column: int, names: Sequence[str] | None = None) -> Dating:
        if not has_ties(keys_of(axis), self.groups):
            return Dating(axis, [column], [])
        names = names or self.names
        axis, used = completed(axis, column, names, self.cells, self.groups, self.keep_zone)
        return Dating(axis, used, [])

    def _by_name(self) -> Dating | None:
        if self.index is not None and is_dated(self.cells[self.index]):
            return Dating(self.axis(self.index, None), [self.index], [])
        roles = [role_of(name) for name in self.names]
        for role in (DATE, YEAR):
            if role in roles:
                return self._completed(self.axis(k := roles.index(role), role), k)
        return None

    def _by_counter(self, may_repeat: bool = False) -> Dating | None:
        for k in (k for k, name in enumerate(self.names) if role_of(name) == COUNTER):
            try:
                dating = Dating(self.axis(k, COUNTER), [k], [])
            except TimeFault:
                continue
            if isinstance(dating.axis, pd.PeriodIndex):
                dating = self._completed(dating.axis, k)
            repeats = has_ties(keys_of(dating.axis), self.groups)
            if (may_repeat or not repeats) and self._is_convincing(dating):
                return dating
        return None

    def _by_values(self) -> Dating | None:
        """Years or 202401 and the like, in the first column of numbers, whatever it is called."""
        numeric = (k for k, cells in enumerate(self.cells) if text_at(cells, 0)[:1].isdigit())
        for k in dict.fromkeys(k for k in (self.index, next(numeric, None)) if k is not None):
            first = text_at(self.cells[k], 0)
            if first.isdecimal() and len(first) > 3 and (dating := self._from_bare_numbers(k)):
                return dating
        return None

    def _from_bare_numbers(self, column: int) -> Dating | None:
        try:
            axis = self.axis(column, None)
        except TimeFault as fault:
            if fault.cause == faults.MIXED:
                raise
            return None
        steps = np.diff(np.unique(keys := keys_of(axis)))
        if is_dated(axis):
            return self._completed(axis, column) if len(steps) > 3 else None
        # A population can pass for Unix time, so that counts only under no name at all.
        is_unnamed = self.names[column] in ("", f"column {column + 1}")
        is_label = is_unnamed and (len(self.cells) > 1 or column == self.index)
        if may_be_years(keys) and len(steps) > 0 and (np.median(steps) == 1 or is_label):
            years = self.axis(column, YEAR)
            dating = self._completed(years, column, self._with_implied_fields(column))
        elif is_label and may_be_unix_times(keys):
            dating = Dating(self.axis(column, DATE), [column], [])
        else:
            return None
        return dating if self._is_convincing(dating) else None

    def _with_implied_fields(self, year: int) -> list[str]:
        """Without a header, the columns after a year are its month, day and hour."""
        names = list(self.names)
        for k, field in enumerate(("month", "day", "hour"), year + 1):
            if k < len(names) and fold(names[k]) == f"column {k + 1}":
                names[k] = field
        is_implied = names[year + 1 : year + 2] == ["month"] and self._are_months(year + 1)
        return names if is_implied else list(self.names)

    def _are_months(self, column: int) -> bool:
        labels = distinct(self.cells[column])[1]
        return {label.lstrip("0") for label in labels} == {str(month) for month in range(1, 13)}

    def _is_convincing(self, dating: Dating) -> bool:
        """Whether numbers that could be a measurement behave as time does."""
        keys = keys_of(dating.axis)
        tied = has_ties(keys, self.groups)
        if not runs_one_way(pd.unique(keys)):
            steps = np.diff(np.unique(keys))
            if len(steps) < 7 or np.any(steps != steps[0]):
                return False
        return not tied or (self.groups is None and bool(self.naming_columns(dating)))
