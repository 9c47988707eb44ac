"""Read one column as times: numbers that rise from the oldest row to the newest."""

import re

import numpy as np
from numpy.typing import NDArray

from tsdep._errors import InputError
from tsdep._input.files import dates
from tsdep._input.files.grid import Body, Cells, ReadOptions, fold
from tsdep._input.files.numerals import read_numbers, spell

YEAR = re.compile(r"year|yr|yyyy|jahr|ann[ée]e|a[ñn]n?o|jaar")
KEEP_ORDER = "or keep the rows in the file's order with --time none."


def holds_clock_times(cells: Cells) -> bool:
    return dates.time_of_day(cells[0]) is not None


def runs_one_way(times: NDArray[np.float64]) -> bool:
    steps = np.diff(times)
    return bool(np.all(steps >= 0) or np.all(steps <= 0))


def read_counts(body: Body, column: int, options: ReadOptions) -> NDArray[np.float64]:
    cells = body.columns[column]
    if holds_clock_times(cells):
        counts = np.array([dates.time_of_day(cell) for cell in cells], dtype=np.float64)
    else:
        try:
            counts = read_numbers(body, column, options)
        except InputError:
            odd = (k for k, cell in enumerate(cells) if not spell(str(cell)))
            raise _not_a_date(body, column, next(odd, 0)) from None
    if YEAR.fullmatch(fold(body.names[column])):
        # A year is often written only on the first of its rows.
        written = np.where(np.isnan(counts), 0, np.arange(len(counts)))
        counts = counts[np.maximum.accumulate(written)]
    if np.isnan(counts).any():
        raise _not_a_date(body, column, int(np.argmax(np.isnan(counts))))
    # 03.2024 is a month, though it reads as a number.
    month, year = np.divmod(np.round(counts * 1e4), 1e4)
    if np.all((month >= 1) & (month <= 12) & (year >= 1800) & (year <= 2100)):
        return np.asarray(year * 100 + month, dtype=np.float64)
    return counts


def read_dates(body: Body, column: int, options: ReadOptions) -> NDArray[np.float64]:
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
    readings = {order: dates.to_seconds(typed, order) for order in orders}
    ordered = [order for order, times in readings.items() if runs_one_way(times)]
    if not ordered and len({isinstance(cell, str) for cell in cells}) > 1:
        raise InputError(
            f"column {name!r} mixes dates with text and is out of order, as when a spreadsheet "
            f"has swapped days and months. Correct the dates, {KEEP_ORDER}"
        )
    if not ordered and all(date.may_lack_year for date in typed):
        raise InputError(
            f"the dates in column {name!r}, such as {cells[0]!r}, are out of order and may have "
            f"no year. Write them like 2024-01-31, {KEEP_ORDER}"
        )
    # Only the order matters, and a reading under which the file is sorted is no accident, except
    # that rows sorted as text are always in order if the first field is taken for the year.
    likely = [readings[order] for order in (orders if ordered in ([], ["ymd"]) else ordered)]
    if any(not np.array_equal(np.argsort(t), np.argsort(likely[0])) for t in likely[1:]):
        flags = " or ".join(f"--date-order {order}" for order in orders)
        raise InputError(
            f"the dates in column {name!r}, such as {cells[0]!r} on line {body.lines[0]}, can be "
            f"read in more than one way, and the order of the rows depends on it. Add {flags}."
        )
    return min(likely, key=_unevenness)


def _unevenness(times: NDArray[np.float64]) -> float:
    return float(np.abs(np.diff(np.sort(times), 2)).sum() / (np.ptp(times) or 1))


def _not_a_date(body: Body, column: int, row: int) -> InputError:
    return InputError(
        f"column {body.names[column]!r} has {str(body.columns[column][row])[:60]!r} on line "
        f"{body.lines[row]}, which cannot be read as a date in the order of the others. Write it "
        f"like 2024-01-31, name another column with --time, {KEEP_ORDER}"
    )
