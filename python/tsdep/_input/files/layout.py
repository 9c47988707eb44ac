"""Cut the table out of a grid: drop titles, blank rows, totals and footnotes, and say so."""

import re
from collections import Counter
from itertools import zip_longest

import numpy as np

from tsdep._errors import InputError
from tsdep._input.files.grid import (
    Body,
    Cell,
    Grid,
    ReadOptions,
    describe_lines,
    fold,
    is_blank,
    unnamed,
)
from tsdep._input.files.header import Header, Shape, find_header
from tsdep._input.files.numerals import read_numbers

_SUMMARY = re.compile(
    r"(grand |sub)?(totals?|sum|summe|gesamt|totale|totaal|somme|average|avg|mean|median"
    r"|mittelwert|moyenne|min(imum)?|max(imum)?|count|std|st\.? ?dev)\b[\W\d]*|\u5408[\u8ba1\u8a08]"
)


def cut_table(grid: Grid, options: ReadOptions) -> Body:
    # In a lone column, an empty cell is a missing value and not a spacer.
    lone = all(len(row) <= 1 for row in grid.rows)
    filled = [k for k, row in enumerate(grid.rows) if (lone and row) or not all(map(is_blank, row))]
    if not filled:
        raise InputError("the file is empty.")
    blank_lines = sorted(set(grid.lines) - {grid.lines[k] for k in filled})
    rows, lines = [grid.rows[k] for k in filled], [grid.lines[k] for k in filled]
    grid = Grid(rows, lines, grid.separator, grid.notes)
    shape = Shape.of(rows, options.missing_marks)
    if not shape.kinds:
        raise InputError(
            "the file has no rows of numbers. It should hold one column for each series and one "
            "row for each time; if it does, name the separator with --sep."
        )
    header = find_header(grid, shape, options)
    kept = _data_rows(grid, header, shape)
    if not kept:
        raise InputError("the file has no rows of numbers below its header.")
    body = _gather(grid, header, kept)
    used = {*kept, *header.rows[:1]}
    skipped = [line for k, line in enumerate(lines) if k not in used]
    if _ends_with_sums(body, shape, options):
        skipped = sorted([*skipped, int(body.lines[-1])])
        body.lines, body.columns = body.lines[:-1], [cells[:-1] for cells in body.columns]
    if skipped:
        body.notes.append(f"skipped {describe_lines(skipped)}: titles, units, totals or remarks")
    inside = [line for line in blank_lines if lines[kept[0]] < line < lines[kept[-1]]]
    # Every second line is blank where Windows line ends were translated twice.
    if 0 < len(inside) < len(kept) - 1:
        body.notes.append(f"skipped blank {describe_lines(inside)}")
    if not header.rows and options.header_row is None:
        body.notes.append("found no header: the columns are known by number (see --header-row)")
    return body


def _data_rows(grid: Grid, header: Header, shape: Shape) -> list[int]:
    rows = grid.rows
    end = len(rows)
    while end > header.start and _is_footer(rows[end - 1], shape):
        end -= 1
    # Files joined end to end repeat their header.
    repeated = [rows[k] for k in header.rows]
    return [
        k
        for k in range(header.start, end)
        if rows[k] not in repeated and not str(rows[k][0]).startswith("# ")
    ]


def _is_footer(row: list[Cell], shape: Shape) -> bool:
    values, words = shape.compare(row)
    if any(map(shape.is_date, values)):
        return False
    if any(isinstance(cell, str) and _SUMMARY.fullmatch(fold(cell)) for cell in row):
        return True
    labelled = any(shape.is_date(k) and not re.search(r"\d", str(row[k])) for k in words)
    # A faulty last value is an error to report, and not a footnote.
    faulty = any(re.fullmatch(r"\s*-?\d[^ ]*( \w)?\s*", str(row[k])) for k in words)
    return labelled or not (values or faulty)


def _ends_with_sums(body: Body, shape: Shape, options: ReadOptions) -> bool:
    """Whether the last row is a row of totals that carries no label."""
    matches = 0
    for k in shape.kinds:
        if k >= len(body.columns) or is_blank(body.columns[k][-1]):
            continue
        try:
            values = read_numbers(body, k, options)
        except InputError:
            return False
        above = np.nan_to_num(values[:-1])
        if np.count_nonzero(above) < 5 or abs(above.sum() - values[-1]) > 1e-4 * abs(values[-1]):
            return False
        matches += bool(abs(values[-1]) > 0)
    return matches > 0


def _filled_width(row: list[Cell]) -> int:
    width = len(row)
    while width and is_blank(row[width - 1]):
        width -= 1
    return width


def _labels(grid: Grid, header: Header, kept: list[int]) -> list[list[str]]:
    """Return the rows of the header, each as wide as the data, whose rows must fit under it."""
    labels = [[" ".join(str(cell).split()) for cell in grid.rows[k]] for k in header.rows]
    usual = Counter(len(grid.rows[k]) for k in kept).most_common(1)[0][0]
    if labels:
        labels[0][0] = labels[0][0].removeprefix("# ")
        # R leaves out the name of the column of row names.
        one_short = len(labels[0]) == usual - 1 and not is_blank(grid.rows[kept[0]][-1])
        if one_short and grid.separator in (" ", "\t"):
            labels[0].insert(0, "")
    width = len(labels[0]) if labels else usual
    for k in kept:
        row = grid.rows[k]
        # Between spaces, an empty cell leaves no trace and would shift its neighbours.
        if _filled_width(row) > width or (grid.separator == " " and len(row) < width):
            raise InputError(
                f"line {grid.lines[k]} has {len(row)} fields where {width} are expected. Put "
                f"quotes round values that contain the separator {grid.separator!r}, or name the "
                "right separator with --sep, or the header's line with --header-row."
            )
    return [(row + [""] * width)[:width] for row in labels] or [[""] * width]


def _gather(grid: Grid, header: Header, kept: list[int]) -> Body:
    labels = _labels(grid, header, kept)
    names = labels[0]
    given = [name for name in names if name]
    if len(labels) > 1 and len(set(given)) < len(given):
        # As in "Close, Close" above "AAPL, MSFT".
        upper, lower = labels[:2] if header.rows[0] < header.rows[1] else labels[1::-1]
        names = [f"{above} {below}".strip() for above, below in zip(upper, lower, strict=True)]
    names = [name or unnamed(k) for k, name in enumerate(names)]
    by_column = zip_longest(names, *(grid.rows[k][: len(names)] for k in kept), fillvalue="")
    columns = [np.array(cells[1:], dtype=object) for cells in by_column]
    lines = np.array([grid.lines[k] for k in kept], dtype=np.int64)
    return Body(names, columns, lines, grid.separator, grid.notes, labels)
