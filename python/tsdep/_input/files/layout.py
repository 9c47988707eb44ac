"""Cut the tables out of a grid: drop titles, blank rows, totals and footnotes, and say so."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tsdep._errors import InputError
from tsdep._input.files.extent import Extent, find_extent
from tsdep._input.files.gather import gather
from tsdep._input.files.grid import Body, Grid, ReadOptions, describe_lines
from tsdep._input.files.header import Header, Shape, find_header
from tsdep._input.files.numerals import is_plain_number, read_numbers
from tsdep._input.time.cells import is_blank, is_year, text_at

_NO_NUMBERS = (
    "the file has no rows of numbers. It should hold one column for each series and one row for "
    "each time; if it does, name the separator with --sep."
)


class Part(NamedTuple):
    """One table of a file, or why it cannot be read."""

    line: int
    body: Body | InputError


def cut_tables(grid: Grid, options: ReadOptions) -> list[Part]:
    """The tables from the top down, or the one that the options ask for."""
    # In a lone column, an empty cell is a missing value and not a spacer.
    lone = all(len(row) <= 1 for row in grid.rows)
    filled = [k for k, row in enumerate(grid.rows) if (lone and row) or not all(map(is_blank, row))]
    if not filled:
        raise InputError("the file is empty.")
    blank = set(grid.lines) - {grid.lines[k] for k in filled}
    grid = replace(grid, rows=[grid.rows[k] for k in filled], lines=[grid.lines[k] for k in filled])
    declared = _declared_years(grid, options)
    parts = [Part(grid.lines[0], declared)] if declared else list(_parts(grid, blank, options))
    if options.table is None:
        return parts
    if not 1 <= options.table <= len(parts):
        starts = describe_lines([part.line for part in parts])
        raise InputError(f"there is no --table {options.table}: tables start on {starts}.")
    return [parts[options.table - 1]]


def _parts(grid: Grid, blank: set[int], options: ReadOptions) -> Iterator[Part]:
    is_first = True
    while grid.rows:
        shape = Shape.of(_sampled_rows(grid, options), options.missing_marks)
        if not shape.kinds and is_first:
            raise InputError(_NO_NUMBERS)
        header = find_header(grid, shape, options)
        extent = find_extent(grid, header, shape, blank, options.table is not None)
        if not extent.kept:
            if is_first:
                raise InputError("the file has no rows of numbers below its header.")
            return
        try:
            yield Part(grid.lines[0], _cut(grid, header, extent, shape, blank, options))
        except InputError as error:
            yield Part(grid.lines[0], error)
        grid = replace(grid, rows=grid.rows[extent.stop :], lines=grid.lines[extent.stop :])
        is_first, options = False, replace(options, header_row=None)


def _sampled_rows(grid: Grid, options: ReadOptions) -> list[list[object]]:
    if options.header_row and options.header_row in grid.lines[:-1]:
        return grid.rows[grid.lines.index(options.header_row) + 1 :][:30]
    return grid.rows


def _cut(
    grid: Grid, header: Header, extent: Extent, shape: Shape, blank: set[int], options: ReadOptions
) -> Body:
    if extent.is_doubtful and options.table is None:
        text = " ".join(str(cell).strip() for cell in grid.rows[extent.stop]).strip()[:60]
        raise InputError(
            f"line {grid.lines[extent.stop]}, {text!r}, interrupts the rows of numbers. If a "
            "second table starts there, choose one with --table 1 or --table 2. If it is a "
            "remark, start it with '# '; if its values are missing, name their mark with --na."
        )
    body = gather(grid, header, extent.kept, extent.end_line)
    body.joins = extent.joins
    used = {*extent.kept, *header.rows[:1]}
    skipped = [line for k, line in enumerate(grid.lines[: extent.stop]) if k not in used]
    if _ends_with_sums(body, shape, options):
        skipped = sorted([*skipped, int(body.lines[-1])])
        body.lines, body.columns = body.lines[:-1], [cells[:-1] for cells in body.columns]
    if skipped:
        body.notes.append(f"skipped {describe_lines(skipped)}: titles, units, totals or remarks")
    inside = sorted(line for line in blank if body.lines[0] < line < body.lines[-1])
    # Every second line is blank where Windows line ends were translated twice.
    if 0 < len(inside) < len(body.lines) - 1:
        body.notes.append(f"skipped blank {describe_lines(inside)}")
    if not header.rows and options.header_row is None:
        body.notes.append("found no header: the columns are known by number (see --header-row)")
    return body


def _ends_with_sums(body: Body, shape: Shape, options: ReadOptions) -> bool:
    """Whether the last row is a row of totals that carries no label."""
    matches = 0
    for k in shape.kinds:
        if k >= len(body.columns) or not text_at(body.columns[k], len(body.lines) - 1):
            continue
        if shape.is_date(k):
            return False
        try:
            values = read_numbers(body, k, options)
        except InputError:
            return False
        above = np.nan_to_num(values[:-1])
        if np.count_nonzero(above) < 5 or abs(above.sum() - values[-1]) > 1e-4 * abs(values[-1]):
            return False
        matches += bool(abs(values[-1]) > 0)
    return matches > 0


def _declared_years(grid: Grid, options: ReadOptions) -> Body | None:
    """The layout of climate indices: two years, a row for each year between, a missing code."""
    span = grid.rows[0]
    if len(span) != 2 or not all(map(is_year, span)) or options.header_row is not None:
        return None
    stop = next((k for k, row in enumerate(grid.rows[1:], 1) if len(row) != 13), len(grid.rows))
    if stop < 3 or [str(grid.rows[k][0]) for k in (1, stop - 1)] != [*map(str, span)]:
        return None
    below = grid.rows[stop : stop + 1]
    code = str(below[0][0]) if below and len(below[0]) == 1 else ""
    if is_plain_number(code):
        rows = [
            [("" if _is_code(cell, code) else cell) for cell in row] for row in grid.rows[:stop]
        ]
        grid = replace(grid, rows=rows, notes=[*grid.notes, f"took {code} for a missing value"])
    body = gather(grid, Header([], 1), list(range(1, stop)), grid.lines[stop - 1] + 1)
    skipped = describe_lines([grid.lines[0], *grid.lines[stop:]])
    body.notes.append(f"skipped {skipped}: titles, units, totals or remarks")
    return body


def _is_code(cell: object, code: str) -> bool:
    return bool(re.fullmatch(r"-?\d+\.?\d*", str(cell))) and float(str(cell)) == float(code)
