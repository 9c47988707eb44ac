"""Find the column names and the first row of data, below whatever titles come first."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from tsdep._errors import InputError
from tsdep._input.files.grid import Grid, ReadOptions, Uncalculated
from tsdep._input.files.numerals import is_missing, is_plain_number, spell
from tsdep._input.files.reshape import months_across, times_across
from tsdep._input.time.cells import Cell, is_blank, is_year
from tsdep._input.time.names import YEAR, role_of
from tsdep._input.time.spelling import is_date

_MAX_TITLE_ROWS = 1000
_COLUMNS_SAMPLED = 200
_EMPTY, _TEXT, _DATE, _NUMBER = "empty", "text", "date", "number"


class Header(NamedTuple):
    """The rows that hold labels, with the column names first, and the first row of data."""

    rows: list[int]
    start: int


@dataclass(frozen=True)
class Shape:
    """What the columns of numbers and dates usually hold, by position."""

    kinds: dict[int, str]
    marks: tuple[str, ...]
    width: int

    @classmethod
    def of(cls, rows: list[list[Cell]], marks: tuple[str, ...]) -> "Shape":
        rows = [row for row in rows if not is_comment(row)] or rows
        lower = rows[len(rows) // 3 :]
        sample = lower[:: max(1, len(lower) // 20)]
        # A header of dates must not outvote the few series under it.
        of_data = [row for row in sample if not _ends_in_dates(row)]
        sample = of_data if 2 * len(of_data) >= len(sample) else sample
        width = Counter(map(len, sample)).most_common(1)[0][0]
        seen: dict[int, list[str]] = {}
        for row in sample:
            for k in _sampled_positions(len(row), width):
                if (kind := _kind(row[k], marks)) != _EMPTY:
                    seen.setdefault(k, []).append(kind)
        usual = {k: max(kinds, key=kinds.count) for k, kinds in sorted(seen.items())}
        return cls({k: kind for k, kind in usual.items() if kind != _TEXT}, marks, width)

    def is_plain_data(self, row: list[Cell]) -> bool:
        """A quick look, which most rows of data pass."""
        for k, kind in islice(self.kinds.items(), 4):
            if kind == _NUMBER and k < len(row) and not is_plain_number(str(row[k]), "."):
                return False
        return len(row) == self.width and _NUMBER in islice(self.kinds.values(), 4)

    def compare(self, row: list[Cell]) -> tuple[list[int], list[int]]:
        """Return the positions where a row has the usual kind of value, and where it has other."""
        found = {k: _kind(row[k], self.marks) for k in self.kinds if k < len(row)}
        values = [k for k, kind in found.items() if kind == self.kinds[k]]
        return values, [k for k, kind in found.items() if kind not in (self.kinds[k], _EMPTY)]

    def is_date(self, position: int) -> bool:
        return self.kinds[position] == _DATE

    def could_name(self, row: list[Cell]) -> bool:
        values, words = self.compare(row)
        if any(map(self.is_date, values)):
            return False
        if len(words) > len(values):
            return True
        # Names may be numbers, as stock codes are. The label of the dates gives them away.
        codes = all(str(row[k]).strip().isdigit() for k in values)
        return codes and any(self.is_date(k) and not re.search(r"\d", str(row[k])) for k in words)


def is_comment(row: list[Cell]) -> bool:
    """A first column may also be called #, or hold #N/A."""
    first = row[0]
    if not isinstance(first, str) or not first.startswith("#"):
        return False
    return first.startswith("# ") or (all(map(is_blank, row[1:])) and not is_missing(first))


def _ends_in_dates(row: list[Cell]) -> bool:
    return sum(map(is_date, row[-6:])) > 2


def _sampled_positions(length: int, width: int) -> Iterable[int]:
    """All of them, unless the table is so wide that some are proof enough."""
    step = width // _COLUMNS_SAMPLED + 1
    return chain(range(min(length, 20)), range(20, length, step))


def _kind(cell: Cell, marks: tuple[str, ...]) -> str:
    if isinstance(cell, str) and is_plain_number(cell) and cell not in marks:
        return _NUMBER
    if is_missing(cell, marks):
        return _EMPTY
    if isinstance(cell, int | float | Uncalculated):
        return _NUMBER
    if is_date(cell):
        return _DATE
    # A value such as <0.1 is faulty data, to be reported, and not a label to be skipped.
    spelling = spell(str(cell).lstrip(" <>~=\u2248\u2264\u2265"))
    return _NUMBER + spelling.unit if spelling else _TEXT


def find_header(grid: Grid, shape: Shape, options: ReadOptions) -> Header:
    if options.header_row is not None:
        return _given_header(grid, options.header_row)
    if _is_counted_header(grid.rows):
        return Header([0], 1)
    labels: list[int] = []
    start = None
    for k, row in enumerate(grid.rows[:_MAX_TITLE_ROWS]):
        values, words = shape.compare(row)
        if is_comment(row) and (len(row) != shape.width or start is not None):
            continue
        if shape.could_name(row) or (len(values) > 2 and names_times(grid.rows, k)):
            labels, start = [*labels, k], None
        elif values and not is_comment(row):
            start = k if start is None else start
            if not words and (labels or k >= start + 10):
                break
    start = (labels[-1] + 1 if labels else 0) if start is None else start
    # A blank line parts the titles from the header.
    near = [k for k in labels if grid.lines[labels[-1]] - grid.lines[k] == labels[-1] - k][-4:]
    if grid.separator == " ":  # where a title has as many cells as words
        near = [k for k in near if 0 <= shape.width - len(grid.rows[k]) <= 1] or near
    ranked = sorted(near, key=lambda k: _rank(grid.rows[k], shape, k), reverse=True)
    return Header(ranked, start)


def names_times(rows: list[list[Cell]], k: int) -> bool:
    """Whether a row holds the years or months of the columns, which look like other numbers."""
    names = [str(cell) for cell in rows[k]]
    if YEAR in map(role_of, names[:3]) and months_across(names):
        return True
    if len(times_across(names)) == 0:
        return False
    years = [n for n, cell in enumerate(rows[k]) if is_year(cell)]
    below = rows[k + 1] if k + 1 < len(rows) else []
    return not all(n < len(below) and is_year(below[n]) for n in years)


def _rank(row: list[Cell], shape: Shape, position: int) -> tuple[int, int, int]:
    """Names are many and distinct, unlike the groups above them and the units below."""
    names = {str(cell).strip() for cell in row if not is_blank(cell)}
    remark = str(row[0]).startswith("#") or str(row[0]).rstrip().endswith(":")
    return len(names), len(shape.compare(row)[1]) - remark, position if remark else -position


def _is_counted_header(rows: list[list[Cell]]) -> bool:
    """Whether the names are 0, 1, 2, ..., as pandas writes for an array, or a run of years."""
    names = [str(cell) for cell in rows[0] if not is_blank(cell)]
    if len(names) > 2 and all(map(is_year, names[-3:])):
        return int(names[-1]) - int(names[-2]) == int(names[-2]) - int(
            names[-3]
        ) == 1 and not is_year(rows[-1][-1])
    counted = names == [str(k) for k in range(len(names))]
    if len(names) <= 2 and not is_blank(rows[0][0]):
        below = [str(cell) for row in rows[1:5] for cell in row]
        return counted and len(names) == 2 and not any(cell.isdigit() for cell in below)
    return counted


def _given_header(grid: Grid, line: int) -> Header:
    if line == 0:
        return Header([], 0)
    if line not in grid.lines:
        raise InputError(f"--header-row {line} points to a line that is empty or past the end.")
    row = grid.lines.index(line)
    return Header([row], row + 1)
