"""Tell a table's layout, and bring it to a row for each time, oldest first."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tsdep._errors import InputError
from tsdep._input.files import reshape
from tsdep._input.files.grid import Body, ReadOptions
from tsdep._input.files.lookup import find_column, matching_columns
from tsdep._input.files.numerals import holds_measurements
from tsdep._input.files.timeline import (
    Timeline,
    columns_of,
    find_dating,
    in_file_order,
    in_order,
    note_skips,
)
from tsdep._input.time.axis import has_ties, is_dated, is_yearly, keys_of
from tsdep._input.time.cells import is_year, text_at
from tsdep._input.time.columns import Dating
from tsdep._input.time.faults import TimeFault
from tsdep._input.time.names import YEAR, role_of


def with_time_down_the_rows(
    body: Body, options: ReadOptions, wanted: Sequence[str] | None
) -> tuple[Body, ReadOptions]:
    """Return the table and the options that still apply. No `wanted` asks for every column."""
    times = reshape.times_across(body.names)
    if times and options.time == "none":
        body.notes.append("time seems to run across the columns, and --time none reads down them")
    elif times and options.time is None and not _is_dated_by_row(body, options):
        naming = [find_column(body, name) for name in options.series]
        body, options = reshape.transposed(body, times, naming), replace(options, series=())
    months = reshape.months_across(body.names) or reshape.implied_months(body)
    if not months:
        return body, options
    year = next((k for k, name in enumerate(body.names) if role_of(name) == YEAR), 0)
    if role_of(body.names[year]) != YEAR and not is_year(text_at(body.columns[year], 0)):
        return body, options
    try:
        years = columns_of(body, options).axis(year, YEAR)
    except TimeFault:
        return body, options
    if not is_yearly(years) or year in months:
        return body, options
    by_column = wanted is None or (wanted and all(matching_columns(body, c) for c in wanted))
    if options.time == "none" or (by_column and not (wanted and options.series)):
        body.notes.append(
            "each row seems to hold a year's months or quarters, and each column is read alone, "
            "from year to year (--x value reads them in turn)"
        )
        return body, options
    return reshape.unrolled(body, years, year, months), replace(options, time=None)


def _is_dated_by_row(body: Body, options: ReadOptions) -> bool:
    """Dates may also name series, as they do futures contracts."""
    try:
        dating = columns_of(body, options).dating()
    except TimeFault:
        return False
    return dating is not None and not has_ties(keys_of(dating.axis))


def arranged(body: Body, options: ReadOptions) -> tuple[Body, Timeline]:
    if options.time == "none" and not options.series:
        return body, in_file_order(body, columns_of(body, options))
    chosen = None if options.time in (None, "none") else find_column(body, options.time or "")
    if not options.series:
        return body, in_order(body, find_dating(body, columns_of(body, options), chosen))
    naming = [find_column(body, name) for name in options.series]
    groups, names = reshape.named_groups(*(body.columns[k] for k in naming))
    columns = columns_of(body, options, groups)
    dating = None if options.time == "none" else find_dating(body, columns, chosen)
    if dating is None:
        raise InputError("--series pairs the rows by their time. Name its column with --time.")
    values = _value_columns(body, options, dating, naming)
    _, firsts, slots = np.unique(keys_of(dating.axis), return_index=True, return_inverse=True)
    wide = reshape.unstacked(body, groups, names, slots, values)
    dates = dating.axis[firsts] if is_dated(dating.axis) else None
    if dates is not None:
        note_skips(wide, dates, body.lines[firsts])
    return wide, Timeline(dates=dates)


def _value_columns(
    body: Body, options: ReadOptions, dating: Dating, naming: list[int]
) -> list[int]:
    others = (k for k in range(len(body.names)) if k not in (*dating.columns, *naming))
    if values := [k for k in others if holds_measurements(body.columns[k], options.missing_marks)]:
        return values
    raise InputError("the table has no column of numbers beside its time and --series.")
