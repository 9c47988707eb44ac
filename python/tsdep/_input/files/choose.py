"""Choose among the sheets of a workbook and the tables of a sheet or file."""

from collections.abc import Sequence
from typing import NamedTuple

from tsdep._errors import InputError
from tsdep._input.files.arrange import with_time_down_the_rows
from tsdep._input.files.grid import Body, Grid, ReadOptions, describe_lines, list_some
from tsdep._input.files.layout import cut_tables
from tsdep._input.files.lookup import matching_columns
from tsdep._input.files.workbook import Sheet

# A sheet of notes may hold a stray number or date.
_FEWEST_ROWS = 8


class Candidate(NamedTuple):
    body: Body
    options: ReadOptions
    fits: bool  # whether it has the columns that were asked for


def candidate(body: Body, options: ReadOptions, wanted: Sequence[str] | None) -> Candidate:
    body, options = with_time_down_the_rows(body, options, wanted)
    names = options.series or wanted or ()
    return Candidate(body, options, all(matching_columns(body, name) for name in names))


def choose_table(grid: Grid, options: ReadOptions, wanted: Sequence[str] | None) -> Candidate:
    """The first table that has the wanted columns. No other is ever appended to it."""
    parts = cut_tables(grid, options)
    if isinstance(parts[0].body, InputError):
        raise parts[0].body
    chosen, number = candidate(parts[0].body, options, wanted), 0
    for k, part in enumerate(parts[1:], 1):
        if chosen.fits or isinstance(part.body, InputError):
            continue
        if (other := candidate(part.body, options, wanted)).fits:
            chosen, number = other, k
    if len(parts) > 1:
        chosen.body.notes.append(
            f"the file holds {len(parts)} tables, from {describe_lines([p.line for p in parts])}: "
            f"read only the one from line {parts[number].line} (see --table)"
        )
    return chosen


def choose_sheet(
    sheets: list[Sheet], options: ReadOptions, wanted: Sequence[str] | None
) -> Candidate:
    """The only sheet that has a table with the wanted columns. Hidden ones come last."""
    tables: dict[str, Candidate] = {}
    failures: list[InputError] = []
    for sheet in sorted(sheets, key=lambda sheet: sheet.is_hidden):
        try:
            tables[sheet.name] = choose_table(sheet.grid, options, wanted)
        except InputError as failure:
            if not sheet.is_hidden or not failures:
                failures.append(failure)
    hidden = {sheet.name for sheet in sheets if sheet.is_hidden}
    long = [n for n, table in tables.items() if len(table.body.lines) >= _FEWEST_ROWS] or [*tables]
    fitting = [name for name in long if tables[name].fits] or long
    shown = [name for name in fitting if name not in hidden]
    # A fault in the sheet that the user sees is no reason to read one that they do not.
    if not shown and (failures and (not fitting or _is_long(sheets, set(tables) | hidden))):
        raise failures[0]
    if len(fitting := shown or fitting) > 1:
        listed = list_some([repr(name) for name in fitting])
        raise InputError(f"several sheets hold a table: {listed}. Choose one with --sheet.")
    if len(sheets) > 1:
        kind = "sheet" if shown else "hidden sheet"
        tables[fitting[0]].body.notes.append(f"read the {kind} {fitting[0]!r} (see --sheet)")
    return tables[fitting[0]]


def _is_long(sheets: list[Sheet], apart_from: set[str]) -> bool:
    return any(len(s.grid.rows) > _FEWEST_ROWS for s in sheets if s.name not in apart_from)
