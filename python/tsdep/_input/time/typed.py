"""From a column of typed dates to an axis."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsdep._input.time import faults
from tsdep._input.time.axis import (
    SECONDS_IN_DAY,
    Axis,
    day_count,
    keys_of,
    month_count,
    periods,
    runs_one_way,
    stamps,
    unwrapped,
)
from tsdep._input.time.cells import Cells, as_objects, distinct_rows
from tsdep._input.time.faults import TimeFault
from tsdep._input.time.names import plain
from tsdep._input.time.spelling import (
    DATE_ORDERS,
    LONGEST,
    TO_SHAPE,
    Clock,
    Digits,
    Fields,
    Span,
    Spelling,
    spelling_of,
)
from tsdep._input.time.zones import with_offsets, zone_offset

_ROWS_AT_ONCE = 1 << 15
_PERIODS = {"Y": "Y", "H": "Q", "Q": "Q", "M": "M", "S": "M"}
_IN_FIGURES = "+"
_IS_REAL = 3  # after the year, the month and the day


def read_dates(cells: Cells, date_order: str | None = None, keep_zone: bool = False) -> Axis:
    dates = _Dates(len(cells))
    for rows, shape, digits in _by_shape(cells):
        if spelling := spelling_of(shape):
            dates.add(rows, spelling.settled(digits), digits)
        elif shape.strip() == "0000":
            raise TimeFault(faults.MIXED, _first(rows))
    orders = dates.possible_orders([date_order] if date_order else list(DATE_ORDERS))
    if dates.reads_alike:
        axes = dict.fromkeys(orders[:1], dates.axis(orders[0], keep_zone))
    else:
        axes = {order: dates.axis(order, keep_zone) for order in orders}
    ordered = [order for order, axis in axes.items() if _is_in_order(keys_of(axis))]
    if not ordered and cells.dtype == object and len({isinstance(c, str) for c in cells}) > 1:
        raise TimeFault(faults.SWAPPED)
    if not ordered and dates.may_lack_year:
        raise TimeFault(faults.YEARLESS)
    # A reading under which the rows are sorted is no accident, except that rows sorted as text are
    # always in order if the first field is taken for the year.
    likely = [axes[order] for order in (axes if ordered in ([], ["ymd"]) else ordered)]
    if len(likely) == 1:
        return likely[0]
    first, *others = (np.argsort(keys_of(axis), kind="stable") for axis in likely)
    if not all(np.array_equal(first, other) for other in others):
        raise TimeFault(faults.AMBIGUOUS, orders=orders)
    return min(likely, key=_unevenness)


def _is_in_order(keys: NDArray[Any]) -> bool:
    """Also where the same dates come again for each of several series."""
    return runs_one_way(keys) or runs_one_way(pd.unique(keys))


def _unevenness(axis: Axis) -> float:
    keys = np.unique(keys_of(axis)).astype(np.float64)
    return float(np.abs(np.diff(keys, 2)).sum() / (np.ptp(keys) or 1))


def _by_shape(cells: Cells) -> Iterator[tuple[Any, str, Digits]]:
    """Yield rows of one shape, that shape, and the way to their digits."""
    for start in range(0, len(cells), _ROWS_AT_ONCE):
        texts = _as_ascii(cells[start : start + _ROWS_AT_ONCE])
        letters = texts.view(np.uint8).reshape(len(texts), -1)
        shaped = texts.tobytes().translate(TO_SHAPE)
        shapes = np.frombuffer(shaped, dtype=texts.dtype)
        if shaped == shaped[: texts.itemsize] * len(texts):
            yield slice(start, start + len(texts)), shapes[0].decode(), partial(_digits, letters)
            continue
        codes = distinct_rows(shapes)[0]
        for rows in np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1]):
            yield start + rows, shapes[rows[0]].decode(), partial(_digits, letters[rows])


def _as_ascii(cells: Cells) -> NDArray[np.bytes_]:
    try:
        texts = np.ascontiguousarray(
            cells if cells.dtype.kind == "S" else cells.astype(f"S{LONGEST}")
        )
        if texts.view(np.uint8).max() < 128:
            return texts
    except ValueError:  # a letter outside ASCII, or a cell that is a sequence
        pass
    plainer = [plain(str(cell)).encode("ascii", "replace") for cell in as_objects(cells)]
    return np.array(plainer, dtype=f"S{LONGEST}")


def _digits(letters: NDArray[np.uint8], span: Span) -> Any:
    if span[0] == span[1]:
        return 0
    number = np.zeros(len(letters), dtype=np.int32)
    if (span[1] - span[0]) % 2:
        number += letters[:, span[0]] & 15
    # Reading down a column is the slow part, so each read takes two digits.
    for place in range(span[0] + (span[1] - span[0]) % 2, span[1], 2):
        pair = letters[:, place : place + 2].view("<u2")[:, 0] & 0x0F0F
        number *= 100
        number += pair * np.uint16(10 * 256 + 1) >> 8
    return number


def _first(rows: Any) -> int:
    return int(rows.start if isinstance(rows, slice) else rows[0])


class _Dates:
    """The fields of a column's dates, gathered shape by shape, under each field order."""

    def __init__(self, count: int) -> None:
        self.reads_alike = True
        self.may_lack_year = True  # Dec 30 may be a day, and not a month of 2030
        # All orders share one array until a date reads differently under them.
        self._fields = dict.fromkeys(DATE_ORDERS, np.zeros((4, count), dtype=np.int16))
        self._short_year = np.zeros(count, dtype=bool)
        self._nanoseconds = np.zeros(count, dtype=np.int64)
        self._needs_nanoseconds = False
        self._offsets = np.zeros(count, dtype=np.int32)
        self._units: dict[str, int] = {}  # with the first row of each
        self._zones: dict[str, list[Any]] = {}  # with the rows of each

    def add(self, rows: Any, spelling: Spelling, digits: Digits) -> None:
        self._units.setdefault(spelling.unit, _first(rows))
        dates = {fields: spelling.date(fields, digits) for fields in {*spelling.readings.values()}}
        if self.reads_alike and (len(dates) > 1 or len(spelling.readings) < len(DATE_ORDERS)):
            self.reads_alike = False
            self._fields = {order: fields.copy() for order, fields in self._fields.items()}
        for order, fields in list(spelling.readings.items())[: 1 if self.reads_alike else None]:
            for stored, part in zip(self._fields[order], dates[fields], strict=True):
                stored[rows] = part
        for fields, (year, *_) in dates.items():
            self._note_year(rows, spelling, fields, year)
        self._add_clock(rows, spelling.clock, digits)

    def _note_year(self, rows: Any, spelling: Spelling, fields: Fields, year: Any) -> None:
        short = fields.year[1] - fields.year[0] == 2
        self._short_year[rows] = short
        self.may_lack_year &= short and spelling.unit == "M" and bool(np.all(year <= 31))

    def _add_clock(self, rows: Any, clock: Clock | None, digits: Digits) -> None:
        zone = ""
        if clock:
            self._nanoseconds[rows] = clock.nanoseconds(digits)
            self._needs_nanoseconds |= clock.fraction[1] - clock.fraction[0] > 6
            zone = _IN_FIGURES if clock.sign else clock.zone
            if clock.sign:
                self._offsets[rows] = clock.offset(digits)
        self._zones.setdefault(zone, []).append(rows)

    def possible_orders(self, orders: list[str]) -> list[str]:
        if possible := [order for order in orders if self._fields[order][_IS_REAL].all()]:
            return possible
        row = max(int(np.argmin(self._fields[order][_IS_REAL])) for order in orders)
        yearless = self.may_lack_year and bool(self._units)
        raise TimeFault(faults.YEARLESS if yearless else faults.UNREADABLE, row)

    def axis(self, order: str, keep_zone: bool) -> Axis:
        unit, *others = sorted(self._units, key=self._units.__getitem__)
        if others:
            raise TimeFault(faults.MIXED, self._units[others[0]])
        year, month, day, _ = self._fields[order]
        if self._short_year.any():
            year = year.copy()
            year[self._short_year] = full_years(year[self._short_year])
        months = month_count(year, month)
        if unit in _PERIODS:
            return periods(unwrapped(months) if unit == "S" else months, _PERIODS[unit])
        tick = 1 if self._needs_nanoseconds and 1677 < year.min() <= year.max() < 2262 else 1000
        ticks = day_count(months, day)
        ticks *= SECONDS_IN_DAY * 10**9 // tick
        ticks += self._nanoseconds // tick
        return self._zoned(stamps(ticks, "ns" if tick == 1 else "us"), keep_zone)

    def _zoned(self, clocks: Axis, keep_zone: bool) -> Axis:
        names = self._zones.keys() - {"", _IN_FIGURES}
        for name in names:
            offset = zone_offset(name, names)
            if offset is None and len(self._zones) > 1:
                raise TimeFault(faults.UNKNOWN_ZONE, _first(self._zones[name][0]))
            if offset is None:
                return clocks
            for rows in self._zones[name]:
                self._offsets[rows] = offset
        if self._zones.keys() == {""}:
            return clocks
        # A time without a zone could lie on either side of its neighbours.
        for rows in self._zones.get("", []):
            if np.any(self._nanoseconds[rows]) and np.any(self._offsets):
                raise TimeFault(faults.UNKNOWN_ZONE, _first(rows))
        return with_offsets(clocks, self._offsets, keep_zone)


def full_years(years: NDArray[Any]) -> NDArray[Any]:
    """Start the century after the longest run of unused years: a fixed pivot splits 59..09."""
    used = np.unique(years)
    first = used[np.argmax(np.diff(used, prepend=used[-1] - 100))]
    return np.asarray((1900 if first >= 40 else 2000) + first + (years - first) % 100)
