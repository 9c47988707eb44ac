"""Find the column that dates the rows, and put the rows in order of time."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tsdep._errors import InputError
from tsdep._input.files import dates
from tsdep._input.files.grid import Body, Cell, Cells, ReadOptions, fold, is_year
from tsdep._input.files.numerals import is_missing, read_numbers
from tsdep._input.files.times import (
    KEEP_ORDER,
    YEAR,
    holds_clock_times,
    read_counts,
    read_dates,
    runs_one_way,
)

_DATE = re.compile(r"(.*[ _])?(date|datetime|timestamp)([ _].*)?|datum|fecha|yyyymm(dd)?")
# Words that may also name a measurement, so that their column counts only if it runs one way.
_COUNTER = re.compile(
    r"t|time|zeit|(time[ _])?period|epoch|day|week|month|quarter|time[ _]?\(?m?s\)?"
)
# The fields that may follow a year or a date, from the largest, each with its length in seconds.
_PARTS = [
    (re.compile(r"quarter|qtr|quartal|trimestre"), 93 * dates.DAY),
    (re.compile(r"month|mon|mo|mm|monat|mois|mes|period"), 31 * dates.DAY),
    (re.compile(r"week|wk|woche"), 7 * dates.DAY),
    (re.compile(r"day|dy|dd|doy|tag|jour"), dates.DAY),
    (re.compile(r"hour|hr|hh"), 3600.0),
    (re.compile(r"minute"), 60.0),
]


class Timeline(NamedTuple):
    """The rows from oldest to newest, and the columns that said so."""

    order: NDArray[np.intp]
    columns: list[int]


def find_timeline(body: Body, chosen: int | None, options: ReadOptions) -> Timeline:
    """Order the rows by the chosen column, or by the one that looks like their time."""
    column = _guess_column(body, options) if chosen is None else chosen
    if column is None:
        body.notes.append("found no column of dates: the first row is taken to be the oldest")
        return Timeline(np.arange(len(body.lines)), [])
    dated = _holds_dates(body.columns[column])
    times = read_dates(body, column, options) if dated else read_counts(body, column, options)
    columns = [column]
    if _has_ties(times):
        times, columns = _add_finer_fields(body, column, times, dated)
    order = np.argsort(times, kind="stable")
    _refuse_ties(body, column, times, order)
    if np.any(np.diff(times) < 0):
        was = "newest first" if runs_one_way(times) else "out of order"
        body.notes.append(f"the rows were {was}: sorted them by {body.names[column]!r}")
    if dated or (len(columns) == 1 and YEAR.fullmatch(fold(body.names[column]))):
        _note_gaps(body, times[order], order)
    return Timeline(order, columns)


def _sample(cells: Cells) -> list[Cell]:
    return [cell for cell in cells[:: max(1, len(cells) // 20)] if not is_missing(cell)]


def _holds_dates(cells: Cells) -> bool:
    sample = _sample(cells) if cells.dtype.kind in "OM" else []
    return 2 * sum(dates.take_apart(cell) is not None for cell in sample) > len(sample)


def _guess_column(body: Body, options: ReadOptions) -> int | None:
    names = [fold(name) for name in body.names]
    dated = [k for k, cells in enumerate(body.columns) if _holds_dates(cells)]
    if dated:
        return _main_dates(body, dated)
    for pattern in (_DATE, YEAR, _COUNTER):
        for k in (k for k, name in enumerate(names) if pattern.fullmatch(name)):
            try:
                counts = read_counts(body, k, options)
            except InputError:
                if pattern is _COUNTER:
                    continue
                raise
            if pattern is YEAR or (runs_one_way(counts) and not _has_ties(counts)):
                return k
            if pattern is _DATE:
                _require_sortable(body, k, counts)
                return k
    if len(names) > 2 and all(is_year(name) or dates.take_apart(name) for name in names[-3:]):
        raise InputError(
            f"time seems to run across the columns, up to {body.names[-1]!r}. Transpose the table, "
            f"so that each series is a column, {KEEP_ORDER}"
        )
    if all(map(is_year, body.columns[0])):
        steps = np.diff(read_numbers(body, 0, options))
        return 0 if set(steps) in ({1}, {-1}) else None
    return None


def _main_dates(body: Body, dated: list[int]) -> int:
    # A column such as "last updated" repeats itself, which the time of the rows does not.
    main = max(dated, key=lambda k: len(set(body.columns[k][:1000])))
    others = [k for k in dated if not np.array_equal(body.columns[k], body.columns[main])]
    stems = {k: fold(body.names[k]).rstrip("0123456789._ ") for k in dated}
    for k in (k for k in others if stems[k] == stems[main]):
        raise InputError(
            f"columns {main + 1} and {k + 1} hold different dates, as tables set side by side do. "
            "Put the series on one column of dates, or name the one that counts with --time."
        )
    if others:
        body.notes.append(f"of several columns of dates, used {body.names[main]!r} (see --time)")
    return main


def _require_sortable(body: Body, column: int, counts: NDArray[np.float64]) -> None:
    """Accept years, spreadsheet serials, yyyymm, yyyymmdd and Unix times, but not ddmmyyyy."""
    low, high = counts.min(), counts.max()
    ranges = [(0, 80_000), (180_001, 210_012), (18_000_101, 21_001_231), (1e8, np.inf)]
    if not any(start <= low and high <= end for start, end in ranges):
        raise InputError(
            f"cannot tell how the dates in column {body.names[column]!r}, such as "
            f"{body.columns[column][0]}, are spelled. Write them like 2024-01-31, {KEEP_ORDER}"
        )


def _add_finer_fields(
    body: Body, column: int, times: NDArray[np.float64], dated: bool
) -> tuple[NDArray[np.float64], list[int]]:
    """Complete a year by its month, or a date by its hour, from columns of their own."""
    columns = [column]
    if not dated:
        times = np.unique(times, return_inverse=True)[1].astype(np.float64) * (1000 * dates.DAY)
    names = [fold(name) for name in body.names]
    fields = [(k, 1.0) for k, cells in enumerate(body.columns) if holds_clock_times(cells)][:1]
    parts = [(k, s) for word, s in _PARTS for k, name in enumerate(names) if word.fullmatch(name)]
    for k, seconds in parts + fields:
        counts = np.array([_field_value(cell) for cell in body.columns[k]], dtype=np.float64)
        if k != column and _has_ties(times) and not np.isnan(counts).any():
            if not dated or seconds < dates.DAY:
                times = times + seconds * counts
            columns.append(k)
    return times, columns


def _field_value(cell: Cell) -> float | None:
    if number := re.fullmatch(r"[qmw]?(\d+)(\.0)?", fold(str(cell))):
        return float(number[1])
    return dates.month_number(str(cell)) or dates.time_of_day(cell)


def _has_ties(times: NDArray[np.float64]) -> bool:
    return len(np.unique(times)) < len(times)


def _refuse_ties(
    body: Body, column: int, times: NDArray[np.float64], order: NDArray[np.intp]
) -> None:
    for tie in np.flatnonzero(np.diff(times[order]) == 0):
        first, second = order[tie], order[tie + 1]
        raise InputError(
            f"lines {body.lines[first]} and {body.lines[second]} have the same time, "
            f"{str(body.columns[column][first])!r} in column {body.names[column]!r}. Give each "
            f"time one row and each series its own column, {KEEP_ORDER}"
        )


def _note_gaps(body: Body, times: NDArray[np.float64], order: NDArray[np.intp]) -> None:
    steps = np.diff(times)
    if len(steps) < 3:
        return
    usual = np.median(steps)
    # Daily data rest on weekends and holidays.
    gaps = np.flatnonzero(steps > (5.5 if usual == dates.DAY else 1.5) * usual)
    if len(gaps):
        body.notes.append(
            f"the dates skip ahead in {len(gaps)} place{'s' * (len(gaps) > 1)}, first at line "
            f"{body.lines[order[gaps[0] + 1]]}: the rows are treated as evenly spaced"
        )
