"""From the rows of one table to its named columns."""

from collections import Counter
from typing import Any

import numpy as np

from tsdep._errors import InputError
from tsdep._input.files.grid import Body, Grid, Lines, Run, unnamed
from tsdep._input.files.header import Header
from tsdep._input.files.numerals import USUAL_MARKS
from tsdep._input.files.reshape import months_across
from tsdep._input.time.cells import Cell, Cells, as_objects, holds_numbers, is_blank


def gather(grid: Grid, header: Header, kept: list[int], end_line: int) -> Body:
    first_line = grid.lines[header.start - 1] + 1 if header.start else 0
    runs = [run for whole in grid.runs if (run := _between(whole, first_line, end_line))]
    labels = _labels(grid, header, kept, runs)
    names, other_names = _names(labels, header)
    cells = np.full((len(names), len(kept)), "", dtype=object)
    for position, k in enumerate(kept):
        row = grid.rows[k][: len(names)]
        cells[: len(row), position] = row
    lines = np.array([grid.lines[k] for k in kept], dtype=np.int64)
    body = Body(names, list(cells), lines, grid.separator, list(grid.notes), other_names)
    body.header_line = grid.lines[header.rows[0]] if header.rows else 0
    if runs:
        body.decimal = grid.decimal
        body.lines, body.columns = _merged(lines, cells, runs, grid.decimal)
    return body


def _between(run: Run, first_line: int, end_line: int) -> Run | None:
    start, stop = np.searchsorted(run.lines, [first_line, end_line])
    if stop - start == len(run.lines):
        return run
    rows = slice(start, stop)
    return Run(run.lines[rows], [cells[rows] for cells in run.columns]) if start < stop else None


def _filled_width(row: list[Cell]) -> int:
    width = len(row)
    while width and is_blank(row[width - 1]):
        width -= 1
    return width


def _labels(grid: Grid, header: Header, kept: list[int], runs: list[Run]) -> list[list[str]]:
    """Return the rows of the header, each as wide as the data, whose rows must fit under it."""
    labels = [[" ".join(str(cell).split()) for cell in grid.rows[k]] for k in header.rows]
    usual = Counter(len(grid.rows[k]) for k in kept).most_common(1)[0][0]
    for row in labels:
        row[0] = row[0].removeprefix("# ")
    # R leaves out the name of the column of row names.
    one_short = labels and len(labels[0]) == usual - 1 and not is_blank(grid.rows[kept[0]][-1])
    if one_short and grid.separator in (" ", "\t"):
        labels[0].insert(0, "")
    width = len(labels[0]) if labels else usual
    for k in kept:
        row = grid.rows[k]
        # Between spaces, an empty cell leaves no trace and would shift its neighbours.
        is_short = grid.separator == " " and len(row) < width
        if is_short and k == kept[-1] and labels and months_across(labels[0]):
            continue  # the year that is not over
        if is_short or _filled_width(row) > width:
            raise _wrong_width(grid, grid.lines[k], len(row), width)
    for run in runs:
        if grid.separator == " " and len(run.columns) < width:
            raise _wrong_width(grid, int(run.lines[0]), len(run.columns), width)
        for cells in run.columns[width:]:
            for k, cell in enumerate(as_objects(cells)):
                if cell == cell and not is_blank(cell):
                    raise _wrong_width(grid, int(run.lines[k]), len(run.columns), width)
    return [(row + [""] * width)[:width] for row in labels] or [[""] * width]


def _wrong_width(grid: Grid, line: int, found: int, width: int) -> InputError:
    if grid.separator == " ":
        mend = "Write NA in each empty cell and put quotes round names that contain a space"
    else:
        mend = f"Put quotes round values that contain the separator {grid.separator!r}"
    return InputError(
        f"line {line} has {found} fields where {width} are expected. {mend}, or name the right "
        "separator with --sep, or the header's line with --header-row."
    )


def _names(labels: list[list[str]], header: Header) -> tuple[list[str], list[list[str]]]:
    """Return the names of the columns, and the other ways to call them."""
    names, others = labels[0], labels
    if len(labels) > 1:
        # As in "Close, Close" above "AAPL, MSFT". A merged cell fills only its first column.
        ranked = [
            _spread(row, below=[labels[n] for n, at in enumerate(header.rows) if at > line])
            for row, line in zip(labels, header.rows, strict=True)
        ]
        joined = [_joined(ranked[:count], header.rows) for count in range(1, len(labels) + 1)]
        names = next((row for row in joined if _are_distinct(row)), joined[1])
        names = [name or last for name, last in zip(names, joined[-1], strict=True)]
        others = [*labels, *joined[1:]]
    return [name or unnamed(k) for k, name in enumerate(names)], others


def _spread(row: list[str], below: list[list[str]]) -> list[str]:
    spread = list(row)
    for k in range(1, len(row)):
        if not row[k] and any(lower[k] for lower in below):
            spread[k] = spread[k - 1]
    return spread


def _joined(rows: list[list[str]], positions: list[int]) -> list[str]:
    from_top = [row for _, row in sorted(zip(positions, rows, strict=False))]
    return [" ".join(dict.fromkeys(filter(None, parts))) for parts in zip(*from_top, strict=True)]


def _are_distinct(names: list[str]) -> bool:
    given = [name for name in names if name]
    return len(set(given)) == len(given)


def _merged(
    lines: Lines, cells: Cells, runs: list[Run], decimal: str | None
) -> tuple[Lines, list[Cells]]:
    """Put the rows that were read one by one among those that were parsed in bulk."""
    every_line = np.concatenate([lines, *(run.lines for run in runs)])
    every_line.sort(kind="stable")
    places = [_places(every_line, part) for part in (lines, *(run.lines for run in runs))]
    absent = [[np.full(len(run.lines), np.nan)] * (len(cells) - len(run.columns)) for run in runs]
    by_column = zip(
        *([*run.columns, *more] for run, more in zip(runs, absent, strict=True)), strict=False
    )
    columns = []
    for texts, parsed in zip(cells, by_column, strict=False):
        pieces = [_stored_like(parsed[0], texts, decimal), *parsed]
        types = {piece.dtype for piece in pieces}
        if len(types) > 1 and {dtype.kind for dtype in types} not in ({"S"}, {"i", "f"}):
            pieces, types = [as_objects(piece) for piece in pieces], {np.dtype(object)}
        column = np.empty(len(every_line), dtype=np.result_type(*types))
        for place, piece in zip(places, pieces, strict=True):
            column[place] = piece
        columns.append(column)
    return every_line, columns


def _places(every_line: Lines, lines: Lines) -> Any:
    first, last = np.searchsorted(every_line, lines[[0, -1]])
    if last - first + 1 == len(lines):
        return slice(first, last + 1)
    return np.searchsorted(every_line, lines)


def _stored_like(parsed: Cells, texts: Cells, decimal: str | None) -> Cells:
    """The texts in the type that pandas gave the rest of their column, if they all fit it."""
    if parsed.dtype.kind == "S":
        return np.array([text.encode() for text in texts], dtype="S")
    if not holds_numbers(parsed):
        return texts
    plain = ["nan" if text in USUAL_MARKS else text for text in texts.tolist()]
    if decimal != ".":
        if any("." in text for text in plain):
            return texts
        plain = [text.replace(decimal, ".") for text in plain] if decimal else plain
    for parse in (int, float) if parsed.dtype.kind == "i" else (float,):
        try:
            return np.array([*map(parse, plain)], dtype=parse)
        except (ValueError, OverflowError):
            continue
    return texts
