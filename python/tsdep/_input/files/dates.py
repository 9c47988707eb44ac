"""Dates as they are typed. Only their order and spacing are needed, so they become seconds."""

import datetime
import re
import unicodedata
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsdep._input.files.grid import Cell, Cells

# The months in English, German, French, Spanish, Italian, Portuguese and Dutch.
_MONTHS = [
    re.compile(names)
    for names in (
        "jan(uary?|v(ier)?|eiro|uari|ner)?|ene(ro)?|gen(naio)?",
        "feb(r|ruary?|rero|braio|ruari)?|fev(r|rier|ereiro)?",
        "mar(ch|s|z|zo|co)?|mrz|mrt|maart",
        "apr(ile?)?|avr(il)?|abr(il)?",
        "ma[yi]o?|mag(gio)?|mei",
        "jun(e|i|io|ho)?|juin|giu(gno)?",
        "jul(y|i|io|ho)?|juil(let)?|lug(lio)?",
        "aug(ust(us)?)?|aout?|ago(sto)?",
        "sep(t|tember|tembre|tiembre)?|set(tembre|embro)?",
        "o[ck]t(ober|obre|ubre)?|ott(obre)?|out(ubro)?",
        "nov(ember|embre|iembre|embro)?",
        "de[cz](ember|embre|embro)?|dic(i?embre)?",
    )
]
_CLOCK = re.compile(
    r"(?:^|[ t_,]+)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])\.?m\.?)? ?"
    r"(?:z|[a-z]{2,4})? ?(?:([-+])(\d\d):?(\d\d)?)?$"
)
_FILLER = re.compile(
    r"^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?\b|(?<=\d)(st|nd|rd|th)\b|\b(de|of)\b"
)
_YEAR_FIRST = re.compile(r"(?P<year>\d{4}|\d\d)[-:/ ]*(?P<unit>[qmwhs])(?P<count>\d\d?)")
_YEAR_LAST = re.compile(r"(?=q\d\D|\dq)q?(?P<count>\d)q?[-/ ']*(?P<year>\d{4}|\d\d)")
_FISCAL = re.compile(r"(fy ?)?([12]\d{3})(?:[-/](\d\d|\d{4}))?")
_MONTHS_IN = {"m": 1, "q": 3, "h": 6, "s": 6}
_TOKEN = re.compile(r"\d+|[a-z]+")
_PUNCTUATION = re.compile(r"[-\da-z/., :'\u5e74\u6708\u65e5]+")
DAY = 86400.0
DATE_ORDERS = ("dmy", "mdy", "ymd")


class Typed(NamedTuple):
    """A date taken apart: its (year, month, day) under each field order that makes sense of it."""

    readings: dict[str, tuple[int, int, int]]
    seconds: float
    short_year: bool = False
    may_lack_year: bool = False  # Dec 30 may be a day, and not a month of 2030


def month_number(word: str) -> int | None:
    word = _plain(word).rstrip(".")
    return next((n for n, names in enumerate(_MONTHS, 1) if names.fullmatch(word)), None)


def time_of_day(cell: Cell) -> float | None:
    """Return the seconds since midnight of a cell that holds a time and nothing else."""
    if isinstance(cell, datetime.time | str) and (clock := _CLOCK.match(_plain(str(cell)))):
        return _seconds(clock)
    return None


def take_apart(cell: Cell) -> Typed | None:
    """Return the possible readings of a date, or ``None`` for anything else."""
    if not isinstance(cell, str | datetime.date | np.datetime64):
        return None
    text, seconds = _plain(str(cell)), 0.0
    if clock := _CLOCK.search(text):
        text, seconds = text[: clock.start()], _seconds(clock)
    if period := _YEAR_FIRST.fullmatch(text) or _YEAR_LAST.fullmatch(text):
        return _period(period)
    if (fiscal := _FISCAL.fullmatch(text)) and _is_fiscal(*fiscal.groups()):
        return Typed(dict.fromkeys(DATE_ORDERS, (int(fiscal[2]), 12, 1)), 0.0)
    if not _PUNCTUATION.fullmatch(text) or re.fullmatch(r"-?[\d, ]*\.?\d*(e-?\d+)?-?", text):
        return None
    tokens = _TOKEN.findall(_FILLER.sub(" ", text))
    if len(tokens) not in (2, 3):
        return None
    orders = DATE_ORDERS if len(tokens) == 3 else ("my", "my", "ym")
    fields = (_fields(tokens, order) for order in orders)
    readings = {name: date for name, date in zip(DATE_ORDERS, fields, strict=True) if date}
    if not readings:
        return None
    short_year = all(len(token) != 4 or not token.isdigit() for token in tokens)
    if not short_year and len(set(readings.values())) == 1 and _has_one_reading(tokens):
        readings = dict.fromkeys(DATE_ORDERS, next(iter(readings.values())))
    may_lack_year = len(tokens) == 2 and all(int(t) <= 31 for t in tokens if t.isdigit())
    return Typed(readings, seconds, short_year, may_lack_year)


def iso_seconds(cells: Cells) -> NDArray[np.float64] | None:
    """Convert at C speed a column of stored dates, or of text such as 2024-01-31 12:00."""
    if cells.dtype.kind != "M" and not re.match(r"\d{4}-\d\d-\d\d", str(cells[0])):
        return None
    stamps = pd.to_datetime(pd.Series(cells), format="ISO8601", utc=True, errors="coerce")
    if stamps.isna().any() or len({isinstance(cell, str) for cell in cells}) > 1:
        return None
    return np.asarray((stamps - stamps.iloc[0]).dt.total_seconds(), dtype=np.float64)


def to_seconds(dates: list[Typed], order: str) -> NDArray[np.float64]:
    """Return the time of each date, all read in one field order."""
    year, month, day = np.array([date.readings[order] for date in dates]).T
    short = np.array([date.short_year for date in dates])
    if short.any():
        year[short] = _full_years(year[short])
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]").astype(np.float64) + day - 1
    return np.asarray(days * DAY + [date.seconds for date in dates], dtype=np.float64)


def _full_years(years: NDArray[np.int64]) -> NDArray[np.int64]:
    """Start the century after the longest run of unused years: a fixed pivot splits 59..09."""
    used = np.unique(years)
    first = used[np.argmax(np.diff(used, prepend=used[-1] - 100))]
    return np.asarray((1900 if first >= 40 else 2000) + first + (years - first) % 100)


def _is_fiscal(prefix: str | None, year: str, end: str | None) -> bool:
    """FY2021, or 2021/22. Read as a month, 2009-10 keeps its place among such years too."""
    if end is None:
        return prefix is not None
    return not 1 <= int(end) <= 12 and int(end) % 100 == (int(year) + 1) % 100


def _has_one_reading(tokens: list[str]) -> bool:
    """Whether the spelling itself, with its full year, fixes the order of the fields."""
    return len(tokens) == 2 or len(tokens[0]) == 4 or not all(t.isdigit() for t in tokens)


def _plain(text: str) -> str:
    if not text.isascii():
        parts = unicodedata.normalize("NFKD", text)
        text = "".join(part for part in parts if not unicodedata.combining(part))
    return text.strip().lower()


def _seconds(clock: re.Match[str]) -> float:
    hour, minute, second, half, sign, zone_hours, zone_minutes = clock.groups("0")
    hours = int(hour) if half == "0" else int(hour) % 12 + 12 * (half == "p")
    zone = (int(zone_hours) * 60 + int(zone_minutes)) * (-1 if sign == "-" else 1)
    return (hours * 60 + int(minute) - zone) * 60 + float(second.replace(",", "."))


def _period(match: re.Match[str]) -> Typed | None:
    year, count, unit = int(match["year"]), int(match["count"]), match.groupdict().get("unit", "q")
    short_year = len(match["year"]) == 2
    if unit == "w":
        # Week 1 is the one that holds 4 January.
        monday = 4 - datetime.date(year or 2000, 1, 4).weekday() + 7 * (count - 1)
        return Typed(dict.fromkeys(DATE_ORDERS, (year, 1, monday)), 0.0, short_year)
    month = (count - 1) * _MONTHS_IN[unit] + 1
    if not 1 <= month <= 12:
        return None
    return Typed(dict.fromkeys(DATE_ORDERS, (year, month, 1)), 0.0, short_year)


def _fields(tokens: list[str], order: str) -> tuple[int, int, int] | None:
    field = {"d": "1"} | dict(zip(order, tokens, strict=True))
    year, month, day = field["y"], field["m"], field["d"]
    if not (year.isdigit() and day.isdigit() and len(year) in (2, 4)):
        return None
    if len(day) > 2 or (month.isdigit() and len(month) > 2):
        return None
    number = int(month) if month.isdigit() else month_number(month)
    try:
        datetime.date(int(year) or 2000, number or 0, int(day))
    except ValueError:
        return None
    return int(year), number or 0, int(day)
