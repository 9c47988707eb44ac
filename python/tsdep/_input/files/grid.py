"""What the stages of reading hand to each other."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tsdep._input.time.cells import Cell, Cells

Lines = NDArray[np.int64]


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file can leave ambiguous. ``None`` asks for detection."""

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    time: str | None = None
    date_order: str | None = None
    missing_marks: tuple[str, ...] = ()
    series: tuple[str, ...] = ()
    table: int | None = None


@dataclass(frozen=True)
class Uncalculated:
    """A workbook's cell that has a formula but no value."""

    address: str
    formula: str


class Run(NamedTuple):
    """Plain rows of data, which were parsed in bulk."""

    lines: Lines
    columns: list[Cells]


@dataclass
class Grid:
    """The cells of a file, before anything is known of the tables among them.

    In a large text file, `rows` holds both ends and every unusual row, and `runs` the rest.
    """

    rows: list[list[Cell]]
    lines: list[int]
    separator: str | None = None
    notes: list[str] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    decimal: str | None = None  # the mark that the runs were parsed with


class Join(NamedTuple):
    """A place where a table's header comes again."""

    line: int
    after_blank: bool


@dataclass
class Body:
    """Named columns of raw cells, and the line of the file that each row came from."""

    names: list[str]
    columns: list[Cells]
    lines: Lines
    separator: str | None = None
    notes: list[str] = field(default_factory=list)
    # The other rows of a header of several rows: any of them may be what the user calls a column.
    other_names: list[list[str]] = field(default_factory=list)
    decimal: str | None = None  # the mark of the cells that were parsed in bulk
    header_line: int = 0
    joins: list[Join] = field(default_factory=list)
    index: int | None = None  # the column that was stored as the table's index
    cell_lines: list[Lines] | None = None  # for each column, once a row spans several lines

    def line(self, column: int, row: int) -> int:
        return int((self.lines if self.cell_lines is None else self.cell_lines[column])[row])


def unnamed(column: int) -> str:
    return f"column {column + 1}"


def list_some(items: list[str], limit: int = 40) -> str:
    rest = f" and {len(items) - limit} more" if len(items) > limit else ""
    return ", ".join(items[:limit]) + rest


def describe_lines(lines: list[int]) -> str:
    return ("line " if len(lines) == 1 else "lines ") + list_some([str(n) for n in lines], 5)
