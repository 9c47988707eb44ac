"""Find the column that dates the rows, and put the rows in order of time."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tsdep._errors import InputError
from tsdep._files import dates
from tsdep._files.grid import Body, Cell, Cells, ReadOptions, fold
from tsdep._files.numerals import is_missing, read_numbers, spell

_YEAR = re.compile(r"year|yr|yyyy|jahr|ann[ée]e|a[ñn]n?o|jaar")
_DATE = re.compile(r"(.*[ _])?(date|datetime|timestamp)([ _].*)?|datum|fecha|yyyymm(dd)?")
# Words that may also name a measurement, so that their column counts only if it runs one way.
_COUNTER = re.compile(r"t|time|zeit|period|epoch|day|week|month|quarter|time[ _]?\(?m?s\)?")
# The fields that may follow a year or a date, from the largest, each with its length in seconds.
_PARTS = [
    (re.compile(r"quarter|qtr|quartal|trimestre"), 93 * dates.DAY),
    (re.compile(r"month|mon|mo|mm|monat|mois|mes|period"), 31 * dates.DAY),
    (re.compile(r"week|wk|woche"), 7 * dates.DAY),
    (re.compile(r"day|dy|dd|doy|tag|jour"), dates.DAY),
    (re.compile(r"hour|hr|hh"), 3600.0),
    (re.compile(r"minute"), 60.0),
]
_KEEP_ORDER = "or keep the rows in the file's order with --time none."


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
    times = _read_dates(body, column, options) if dated else _read_counts(body, column, options)
    columns = [column]
    if _has_ties(times):
        times, columns = _add_finer_fields(body, column, times, dated)
    order = np.argsort(times, kind="stable")
    _refuse_ties(body, column, times, order)
    if np.any(np.diff(times) < 0):
        was = "newest first" if _runs_one_way(times) else "out of order"
        body.notes.append(f"the rows were {was}: sorted them by {body.names[column]!r}")
    if dated or (len(columns) == 1 and _YEAR.fullmatch(fold(body.names[column]))):
        _note_gaps(body, times[order], order)
    return Timeline(order, columns)


def _sample(cells: Cells) -> list[Cell]:
    return [cell for cell in cells[:: max(1, len(cells) // 20)] if not is_missing(cell)]


def _holds_dates(cells: Cells) -> bool:
    sample = _sample(cells) if cells.dtype.kind in "OM" else []
    return 2 * sum(dates.take_apart(cell) is not None for cell in sample) > len(sample)


def _holds_clock_times(cells: Cells) -> bool:
    return dates.time_of_day(cells[0]) is not None


def _guess_column(body: Body, options: ReadOptions) -> int | None:
    names = [fold(name) for name in body.names]
    dated = [k for k, cells in enumerate(body.columns) if _holds_dates(cells)]
    if dated:
        # A column such as "last updated" repeats itself, which the time of the rows does not.
        return max(dated, key=lambda k: len(set(body.columns[k][:1000])))
    for pattern in (_DATE, _YEAR, _COUNTER):
        for k in (k for k, name in enumerate(names) if pattern.fullmatch(name)):
            try:
                counts = _read_counts(body, k, options)
            except InputError:
                if pattern is _COUNTER:
                    continue
                raise
            if pattern is _YEAR or (_runs_one_way(counts) and not _has_ties(counts)):
                return k
            if pattern is _DATE:
                _require_sortable(body, k, counts)
                return k
    return None


def _require_sortable(body: Body, column: int, counts: NDArray[np.float64]) -> None:
    """Accept years, spreadsheet serials, yyyymm, yyyymmdd and Unix times, but not ddmmyyyy."""
    low, high = counts.min(), counts.max()
    ranges = [(0, 80_000), (180_001, 210_012), (18_000_101, 21_001_231), (1e8, np.inf)]
    if not any(start <= low and high <= end for start, end in ranges):
        raise InputError(
            f"cannot tell how the dates in column {body.names[column]!r}, such as "
            f"{body.columns[column][0]}, are spelled. Write them like 2024-01-31, {_KEEP_ORDER}"
        )


def _read_counts(body: Body, column: int, options: ReadOptions) -> NDArray[np.float64]:
    cells = body.columns[column]
    if _holds_clock_times(cells):
        counts = np.array([dates.time_of_day(cell) for cell in cells], dtype=np.float64)
    else:
        try:
            counts = read_numbers(body, column, options)
        except InputError:
            odd = (k for k, cell in enumerate(cells) if not spell(str(cell)))
            raise _not_a_date(body, column, next(odd, 0)) from None
    if np.isnan(counts).any():
        raise _not_a_date(body, column, int(np.argmax(np.isnan(counts))))
    # 03.2024 is a month, though it reads as a number.
    month, year = np.divmod(np.round(counts * 1e4), 1e4)
    if np.all((month >= 1) & (month <= 12) & (year >= 1800) & (year <= 2100)):
        return np.asarray(year * 100 + month, dtype=np.float64)
    return counts


def _read_dates(body: Body, column: int, options: ReadOptions) -> NDArray[np.float64]:
    cells, name = body.columns[column], body.names[column]
    if (stamps := dates.iso_seconds(cells)) is not None:
        return stamps
    typed = []
    orders = [options.date_order] if options.date_order else list(dates.DATE_ORDERS)
    for row, cell in enumerate(cells):
        date = dates.take_apart(cell)
        orders = [order for order in orders if date and order in date.readings]
        if not date or not orders:
            raise _not_a_date(body, column, row)
        typed.append(date)
    readings = [dates.to_seconds(typed, order) for order in orders]
    if len({isinstance(cell, str) for cell in cells}) > 1 and not any(map(_runs_one_way, readings)):
        raise InputError(
            f"column {name!r} mixes dates with text and is out of order, as when a spreadsheet "
            f"has swapped days and months. Correct the dates, {_KEEP_ORDER}"
        )
    # Only the order matters, and a reading under which the file is sorted is no accident.
    readings = [times for times in readings if _runs_one_way(times)] or readings
    if any(not np.array_equal(np.argsort(t), np.argsort(readings[0])) for t in readings[1:]):
        flags = " or ".join(f"--date-order {order}" for order in orders)
        raise InputError(
            f"the dates in column {name!r}, such as {cells[0]!r} on line {body.lines[0]}, can be "
            f"read in more than one way, and the order of the rows depends on it. Add {flags}."
        )
    return min(readings, key=_unevenness)


def _unevenness(times: NDArray[np.float64]) -> float:
    return float(np.abs(np.diff(np.sort(times), 2)).sum() / (np.ptp(times) or 1))


def _add_finer_fields(
    body: Body, column: int, times: NDArray[np.float64], dated: bool
) -> tuple[NDArray[np.float64], list[int]]:
    """Complete a year by its month, or a date by its hour, from columns of their own."""
    columns = [column]
    if not dated:
        times = np.unique(times, return_inverse=True)[1].astype(np.float64) * (1000 * dates.DAY)
    names = [fold(name) for name in body.names]
    fields = [(k, 1.0) for k, cells in enumerate(body.columns) if _holds_clock_times(cells)][:1]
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


def _runs_one_way(times: NDArray[np.float64]) -> bool:
    steps = np.diff(times)
    return bool(np.all(steps >= 0) or np.all(steps <= 0))


def _has_ties(times: NDArray[np.float64]) -> bool:
    return len(np.unique(times)) < len(times)


def _not_a_date(body: Body, column: int, row: int) -> InputError:
    return InputError(
        f"column {body.names[column]!r} has {str(body.columns[column][row])[:60]!r} on line "
        f"{body.lines[row]}, which cannot be read as a date in the order of the others. Write it "
        f"like 2024-01-31, name another column with --time, {_KEEP_ORDER}"
    )


def _refuse_ties(
    body: Body, column: int, times: NDArray[np.float64], order: NDArray[np.intp]
) -> None:
    for tie in np.flatnonzero(np.diff(times[order]) == 0):
        first, second = order[tie], order[tie + 1]
        raise InputError(
            f"lines {body.lines[first]} and {body.lines[second]} have the same time, "
            f"{str(body.columns[column][first])!r} in column {body.names[column]!r}. Give each "
            f"time one row and each series its own column, {_KEEP_ORDER}"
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
