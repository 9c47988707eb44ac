"""What the stages of reading hand to each other."""

import re
import unicodedata
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

# Text, or a number or date that a workbook or a Parquet file stored as such. Empty is "".
Cell = Any
Cells = NDArray[Any]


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


@dataclass
class Grid:
    """The cells of a file, before anything is known of the table among them."""

    rows: list[list[Cell]]
    lines: list[int]
    separator: str | None = None
    notes: list[str] = field(default_factory=list)


@dataclass
class Body:
    """Named columns of raw cells, and the line of the file that each row came from."""

    names: list[str]
    columns: list[Cells]
    lines: NDArray[np.int64]
    separator: str | None = None
    notes: list[str] = field(default_factory=list)
    # The other rows of a header of several rows: any of them may be what the user calls a column.
    other_names: list[list[str]] = field(default_factory=list)


def fold(name: str) -> str:
    """Return a name without the case, spacing and Unicode form that vary between saves."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def unnamed(column: int) -> str:
    return f"column {column + 1}"


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def is_year(cell: Cell) -> bool:
    return bool(re.fullmatch(r"(1[6-9]|20)\d\d", str(cell).strip()))


def list_some(items: list[str], limit: int = 40) -> str:
    rest = f" and {len(items) - limit} more" if len(items) > limit else ""
    return ", ".join(items[:limit]) + rest


def describe_lines(lines: list[int]) -> str:
    return ("line " if len(lines) == 1 else "lines ") + list_some([str(n) for n in lines], 5)
