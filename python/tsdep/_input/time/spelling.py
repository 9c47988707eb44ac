"""Where the fields of a typed date stand.

That depends only on the date's shape: its text with every digit made a 0. A column has few shapes,
so each is taken apart once, and its digits are then read for all rows together.
"""

import datetime
import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from tsdep._input.time.axis import is_real_day, monday_of_week
from tsdep._input.time.cells import Cell
from tsdep._input.time.names import is_season, month_number, plain

DATE_ORDERS = ("dmy", "mdy", "ymd")
LONGEST = 64
TO_SHAPE = bytes.maketrans(
    b"123456789\tABCDEFGHIJKLMNOPQRSTUVWXYZ", b"000000000 abcdefghijklmnopqrstuvwxyz"
)
Span = tuple[int, int]
ABSENT = (-1, -1)
# The digits in a span, as one number or as an array with a number for each row.
Digits = Callable[[Span], Any]

_ZONE = r" ?(?P<zone>z|[a-z]{2,4})? ?(?:(?P<sign>[-+])(?P<east>00):?(?P<east_minutes>00)?)?"
_CLOCK = re.compile(
    r"(?:^ *|(?<=0)t|[ _,]+)(?P<hour>00?):(?P<minute>00)"
    r"(?::(?P<second>00)(?:[.,](?P<fraction>0+))?)?"
    rf" ?(?:(?P<half>[ap])\.?m\.?)?{_ZONE}(?=( 0000)? *$)"
)
_BARE_CLOCK = re.compile(
    r"(?:(?<=0000-00-00)[t ]|(?<=00000000)[t _])(?P<hour>00)(?P<minute>00)?(?P<second>00)?"
    rf"(?:\.(?P<fraction>0+))?(?P<half>){_ZONE} *$"
)
_FILLER = re.compile(
    r"^ *(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?\b|(?<=0)(st|nd|rd|th)\b|\b(de|of)\b"
)
_YEAR_FIRST = re.compile(r" *(?P<year>0000|00)[-:/ ]*(?P<unit>[qmwhs])(?P<count>00?) *")
_YEAR_LAST = re.compile(r" *(?=q0\D|0q)q?(?P<count>0)q?[-/ ']*(?P<year>0000|00) *")
_FISCAL = re.compile(r" *(?P<prefix>fy ?)?(?P<year>0000)(?:[-/](?P<end>00|0000))? *")
_COMPACT = re.compile(r" *(0000)(00)(00) *")
_NUMBER = re.compile(r" *-?[0, ]*\.?0*(e[-+]?0+)?-? *")
_TOKEN = re.compile(r"0+|[a-z]+")
_PUNCTUATION = re.compile(r"[-0a-z/., :']+")
_MONTHS_IN = {"M": 1, "Q": 3, "H": 6}


class Clock(NamedTuple):
    hour: Span
    minute: Span
    second: Span
    fraction: Span
    east: Span
    east_minutes: Span
    half: str
    sign: str
    zone: str

    def nanoseconds(self, digits: Digits) -> Any:
        """Since midnight."""
        hour = digits(self.hour)
        if self.half:
            hour = hour % 12 + 12 * (self.half == "p")
        seconds = (hour * 60 + digits(self.minute)) * 60 + digits(self.second)
        start, places = self.fraction[0], min(9, self.fraction[1] - self.fraction[0])
        fraction = digits((start, start + places)) * 10 ** (9 - places)
        return np.multiply(seconds, 10**9, dtype=np.int64) + fraction

    def offset(self, digits: Digits) -> Any:
        """In seconds east of UTC, where it is written in figures."""
        minutes = digits(self.east) * 60 + digits(self.east_minutes)
        return minutes * (-60 if self.sign == "-" else 60)


class Fields(NamedTuple):
    year: Span
    part: Span | int = (
        1  # the number of the month, quarter or week, or a month that was given by name
    )
    day: Span = ABSENT


class Spelling(NamedTuple):
    """`unit` is the length of time: a day (D), week, month, season (S), quarter, half or year."""

    unit: str
    readings: dict[str, Fields]  # under each field order that the shape allows
    clock: Clock | None = None
    next_year: Span = ABSENT  # as in 2021/22, which has the shape of a month

    def settled(self, digits: Digits) -> "Spelling":
        """A run of fiscal years, or else what the shape says."""
        if self.next_year == ABSENT:
            return self
        year = self.readings["ymd"].year
        if np.all(digits(self.next_year) % 100 == (digits(year) + 1) % 100):
            return Spelling("Y", dict.fromkeys(DATE_ORDERS, Fields(year)))
        return self if self.unit == "M" else Spelling("Y", {})

    def date(self, fields: Fields, digits: Digits) -> tuple[Any, Any, Any, Any]:
        """The year, month and day, and whether there is such a date."""
        year = digits(fields.year)
        count = fields.part if isinstance(fields.part, int) else digits(fields.part)
        if self.unit == "W":
            return year, 1, monday_of_week(year + 2000 * (year < 100), count), count <= 53
        if self.unit == "D":
            day = digits(fields.day)
            return year, count, day, is_real_day(year, count, day)
        month = (count - 1) * _MONTHS_IN.get(self.unit, 1) + 1
        return year, month, 1, (month >= 1) & (month <= 12)


def is_date(cell: Cell) -> bool:
    if not (isinstance(cell, str | np.datetime64) or hasattr(cell, "year")):
        return False
    shape, digits = _taken_apart(str(cell))
    if (spelling := spelling_of(shape)) is None:
        return False
    spelling = spelling.settled(digits)
    return any(spelling.date(fields, digits)[3] for fields in spelling.readings.values())


def time_of_day(cell: Cell) -> int | None:
    """The nanoseconds since midnight of a cell that holds a time and nothing else."""
    if not isinstance(cell, datetime.time | str):
        return None
    shape, digits = _taken_apart(str(cell))
    if not (match := _CLOCK.fullmatch(shape)):
        return None
    clock = _clock(match)
    return int(clock.nanoseconds(digits)) - 10**9 * int(clock.offset(digits))


def _taken_apart(text: str) -> tuple[str, Digits]:
    letters = plain(text)[:LONGEST].encode("ascii", "replace")
    return letters.translate(TO_SHAPE).decode(), lambda span: int(letters[slice(*span)] or 0)


@lru_cache(maxsize=4096)
def spelling_of(shape: str) -> Spelling | None:
    clock = None
    if match := _BARE_CLOCK.search(shape) or _CLOCK.search(shape):
        clock, shape = (
            _clock(match),
            shape[: match.start()].ljust(match.end()) + shape[match.end() :],
        )
        if compact := _COMPACT.fullmatch(shape):
            return _in_any_order("D", Fields(*map(compact.span, (1, 2, 3))), clock)
    if period := _YEAR_FIRST.fullmatch(shape) or _YEAR_LAST.fullmatch(shape):
        unit = period.groupdict().get("unit", "q").replace("s", "h").upper()
        return _in_any_order(unit, Fields(period.span("year"), period.span("count")))
    if (fiscal := _FISCAL.fullmatch(shape)) and (fiscal["prefix"] or fiscal["end"]):
        year, end = fiscal.span("year"), fiscal.span("end")
        if fiscal["end"] == "00" and not fiscal["prefix"]:
            return _in_any_order("M", Fields(year, end))._replace(next_year=end)
        return _in_any_order("Y", Fields(year))._replace(next_year=end)
    if not _PUNCTUATION.fullmatch(shape) or _NUMBER.fullmatch(shape):
        return None
    tokens = list(_TOKEN.finditer(_FILLER.sub(lambda word: " " * len(word[0]), shape)))
    return _from_tokens(tokens, clock) if len(tokens) in (2, 3) else None


def _in_any_order(unit: str, fields: Fields, clock: Clock | None = None) -> Spelling:
    return Spelling(unit, dict.fromkeys(DATE_ORDERS, fields), clock)


def _clock(match: re.Match[str]) -> Clock:
    hour, minute, second, fraction, east, east_minutes = map(match.span, Clock._fields[:6])
    half, sign, zone = (match[name] or "" for name in Clock._fields[6:])
    return Clock(hour, minute, second, fraction, east, east_minutes, half, sign, zone)


def _from_tokens(tokens: list[re.Match[str]], clock: Clock | None) -> Spelling | None:
    words = [token[0] for token in tokens]
    orders = DATE_ORDERS if len(tokens) == 3 else ("my", "my", "ym")
    found = (_fields(dict(zip(order, tokens, strict=True))) for order in orders)
    readings = {name: fields for name, fields in zip(DATE_ORDERS, found, strict=True) if fields}
    if not readings:
        return None
    unit = "D" if len(tokens) == 3 else "S" if any(map(is_season, words)) else "M"
    # With a full year, the spelling itself may fix the order of the fields.
    if "0000" in words and len(set(readings.values())) == 1:
        return _in_any_order(unit, next(iter(readings.values())), clock)
    return Spelling(unit, readings, clock)


def _fields(token: dict[str, re.Match[str]]) -> Fields | None:
    year, month, day = token["y"], token["m"], token.get("d")
    if year[0] not in ("00", "0000") or (day and day[0] not in ("0", "00")):
        return None
    count = month.span() if month[0] in ("0", "00") else month_number(month[0])
    return Fields(year.span(), count, day.span() if day else ABSENT) if count else None
