"""Where a table's rows of data end: at its footer, or where a second table starts."""

import re
from typing import NamedTuple

from tsdep._input.files.grid import Grid, Join, Uncalculated
from tsdep._input.files.header import Header, Shape, is_comment, names_times
from tsdep._input.files.reshape import times_across
from tsdep._input.time.cells import Cell, fold, is_blank

_SUMMARY = re.compile(
    r"(grand |sub)?(totals?|sum|summe|gesamt|totale|totaal|somme|average|avg|mean|median"
    r"|mittelwert|moyenne|min(imum)?|max(imum)?|count|std|st\.? ?dev)\b[\W\d]*|\u5408[\u8ba1\u8a08]"
)
_SUMMARY_FORMULA = re.compile(r"(SUM|AVERAGE|SUBTOTAL)\(([A-Z]+)\d+:\2\d+\)")
_FEWEST_ROWS = 8


class Extent(NamedTuple):
    kept: list[int]  # the rows of data
    end_line: int  # the line of the first row below them
    stop: int  # the first row of the next table
    joins: list[Join]
    is_doubtful: bool = False  # what interrupts the rows may be no table's start


def find_extent(
    grid: Grid, header: Header, shape: Shape, blank: set[int], ends_at_repeat: bool
) -> Extent:
    """Files joined end to end repeat their titles and header, which by default ends no table."""
    rows, scan = grid.rows, _Scan(grid, header, shape, blank)
    end = scan.above_footer(len(rows))
    kept: list[int] = []
    joins: list[Join] = []
    stop, is_doubtful = len(rows), False
    for k in range(header.start, end):
        if rows[k] in scan.heading:
            if ends_at_repeat and kept:
                stop = k
                break
            if kept and kept[-1] == k - 1:
                joins.append(Join(grid.lines[k], scan.follows_blank(k)))
        elif is_comment(rows[k]):
            continue
        elif kept and scan.interrupts(k):
            is_doubtful = not scan.starts_table(k)
            if is_doubtful and scan.starts_footnotes(k):
                end, is_doubtful = k, False
            else:
                stop = k
            break
        else:
            kept.append(k)
    end = scan.above_footer(min(end, stop))
    end_line = grid.lines[end] if end < len(rows) else grid.lines[-1] + 1
    return Extent([k for k in kept if k < end], end_line, stop, joins, is_doubtful)


class _Scan:
    def __init__(self, grid: Grid, header: Header, shape: Shape, blank: set[int]) -> None:
        self._grid, self._rows, self._start = grid, grid.rows, header.start
        self._shape, self._blank = shape, blank
        titles = [row for row in grid.rows[: header.start][:10] if not shape.compare(row)[0]]
        self.heading = [grid.rows[k] for k in header.rows] + titles
        self._names = [grid.rows[k] for k in header.rows[:1]]
        self._has_times_across = any(times_across([*map(str, row)]) for row in self._names)
        self._is_double_spaced = all(line + 1 in blank for line in grid.lines[header.start :][:3])

    def follows_blank(self, k: int) -> bool:
        line = self._grid.lines[k]
        return line - 1 in self._blank and (not self._is_double_spaced or line - 2 in self._blank)

    def above_footer(self, end: int) -> int:
        """Rows that were parsed in bulk are data, so no footer reaches above the last of them."""
        lines = self._grid.lines
        limit = lines[end] if end < len(lines) else lines[-1]
        in_bulk = [run.lines[run.lines < limit] for run in self._grid.runs]
        last = max((int(found[-1]) for found in in_bulk if len(found)), default=0)
        while end > self._start and lines[end - 1] > last and self._is_footer(self._rows[end - 1]):
            end -= 1
        return end

    def interrupts(self, k: int) -> bool:
        """Whether a row is a title or a header, and not data with faulty or missing values."""
        row = self._rows[k]
        if self._has_times_across and names_times(self._rows, k):
            return True
        if self._shape.is_plain_data(row):
            return False
        values, words = self._shape.compare(row)
        if values:
            return self.follows_blank(k) and self._shape.could_name(row)
        filled = [cell for cell in row if not is_blank(cell)]
        if self._shape.width == 1:
            return bool(words) and self.follows_blank(k)
        if len(filled) == 1 and self._has_header(k + 1):
            return True
        if self._has_times_across:
            return False  # a heading over a group of series
        if words:
            return not self._is_faulty(row, words) and len(set(filled)) == len(filled)
        return len(filled) == 1 and self.follows_blank(k)

    def starts_table(self, k: int) -> bool:
        """A header of its own, set off by a blank line or a title."""
        if self._shape.width == 1:
            return False
        for below in range(k, min(k + 6, len(self._rows))):
            if self._has_header(below):
                return below > k or self.follows_blank(k)
            if self._shape.compare(self._rows[below])[0]:
                break
        return False

    def starts_footnotes(self, k: int) -> bool:
        """A few lines below a blank one, none of which could be a row of the table."""
        rest = self._rows[k:]
        if len(rest) > 2 * _FEWEST_ROWS or not self.follows_blank(k):
            return False
        in_bulk = any(run.lines[-1] > self._grid.lines[k] for run in self._grid.runs)
        return not in_bulk and not any(
            len(self._shape.compare(row)[0]) == len(self._shape.kinds) for row in rest
        )

    def _has_header(self, k: int) -> bool:
        if k + 1 >= len(self._rows):
            return False
        row, below = self._rows[k], self._rows[k + 1]
        if row in self._names or (self._has_times_across and names_times(self._rows, k)):
            return True
        names = {cell for cell in row if not is_blank(cell)}
        wide_enough = len(names) >= min(2, self._shape.width - 1) and len(row) > 1
        fits = 0 <= len(below) - len(row) <= 1 and bool(self._shape.compare(below)[0])
        return wide_enough and fits and self._shape.could_name(row)

    def _is_footer(self, row: list[Cell]) -> bool:
        shape = self._shape
        if is_comment(row):
            return True
        values, words = shape.compare(row)
        if any(map(shape.is_date, values)):
            return False
        if any(isinstance(cell, str) and _SUMMARY.fullmatch(fold(cell)) for cell in row[:20]):
            return True
        if all(_SUMMARY_FORMULA.fullmatch(_formula(row[k])) for k in values) and values:
            return True
        labelled = any(shape.is_date(k) and not re.search(r"\d", str(row[k])) for k in words)
        return labelled or not (values or self._is_faulty(row, words))

    @staticmethod
    def _is_faulty(row: list[Cell], words: list[int]) -> bool:
        """A faulty value is an error to report, and not a remark."""
        return any(re.fullmatch(r"\s*-?\d[^ ]*( \w)?\s*", str(row[k])) for k in words)


def _formula(cell: Cell) -> str:
    return cell.formula if isinstance(cell, Uncalculated) else ""
