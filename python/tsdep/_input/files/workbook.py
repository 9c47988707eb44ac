"""The sheets of an xlsx workbook, whose cells come with their types."""

import re
import zipfile
from typing import IO, Any, NamedTuple

from tsdep._errors import InputError
from tsdep._input.files.grid import Grid, Uncalculated, list_some
from tsdep._input.files.readers import reading
from tsdep._input.time.cells import Cell, fold

_FORMULA = re.compile(rb"<(\w+:)?f[ >]")


class Sheet(NamedTuple):
    name: str
    is_hidden: bool
    grid: Grid


def read_sheets(stream: IO[bytes], asked: str | None) -> list[Sheet]:
    """Every sheet, or the one that was asked for by its name or number."""
    with reading("an xlsx workbook", "openpyxl"):
        import openpyxl

        book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
        names = [sheet.title for sheet in book.worksheets]
        names = names if asked is None else [_find_sheet(names, asked)]
        sheets = {name: _values(book[name]) for name in names}
        if _has_formulas(stream):
            typed = openpyxl.load_workbook(stream, read_only=True, keep_links=False)
            for name, rows in sheets.items():
                _mark_uncalculated(rows, typed[name], _awaits_calculation(stream))
        return [
            Sheet(name, book[name].sheet_state != "visible", _grid(rows))
            for name, rows in sheets.items()
        ]


def _find_sheet(names: list[str], asked: str) -> str:
    for name in names:
        if fold(name) == fold(asked):
            return name
    if asked.isdecimal() and 1 <= int(asked) <= len(names):
        return names[int(asked) - 1]
    listed = list_some([repr(name) for name in names])
    raise InputError(f"there is no sheet {asked!r}. The sheets are {listed}.")


def _values(sheet: Any) -> list[list[Cell]]:
    """With ``None`` for a cell that has no value, and "" for a formula that gave empty text."""
    sheet.reset_dimensions()  # programs write them wrong
    return [[_value(cell) for cell in row] for row in sheet.rows]


def _value(cell: Any) -> Cell:
    if cell.data_type == "e":
        return "#N/A"
    if isinstance(cell.value, float) and cell.value.is_integer() and abs(cell.value) < 2**53:
        return int(cell.value)
    return "" if cell.value is None and cell.data_type == "str" else cell.value


def _has_formulas(stream: IO[bytes]) -> bool:
    archive = zipfile.ZipFile(stream)
    sheets = (name for name in archive.namelist() if "worksheets/" in name)
    return any(_FORMULA.search(archive.read(name)) for name in sheets)


def _awaits_calculation(stream: IO[bytes]) -> bool:
    """Some programs write 0 for every formula, and ask for all to be calculated on opening."""
    archive = zipfile.ZipFile(stream)
    books = (name for name in archive.namelist() if name.endswith("workbook.xml"))
    return any(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read(name)) for name in books)


def _mark_uncalculated(rows: list[list[Cell]], typed: Any, awaits_calculation: bool) -> None:
    typed.reset_dimensions()
    formulas = [cell for row in typed.rows for cell in row if cell.data_type == "f"]
    values = [rows[cell.row - 1][cell.column - 1] for cell in formulas]
    are_zeros = awaits_calculation and not any(values)
    for cell, value in zip(formulas, values, strict=True):
        if value is None or (are_zeros and value == 0):
            formula = str(cell.value).removeprefix("=")
            rows[cell.row - 1][cell.column - 1] = Uncalculated(cell.coordinate, formula)


def _grid(rows: list[list[Cell]]) -> Grid:
    filled = (k + 1 for row in rows for k, cell in enumerate(row) if cell not in (None, ""))
    width = max(filled, default=0)
    padded = [
        ["" if cell is None else cell for cell in row[:width]] + [""] * (width - len(row))
        for row in rows
    ]
    return Grid(padded, list(range(1, len(rows) + 1)))
