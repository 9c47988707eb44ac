"""The words for months and seasons, and the names that columns of time go by."""

import re
import unicodedata
from functools import lru_cache

from tsdep._input.time.cells import fold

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
# A season counts as its middle month, so DJF is January.
_SEASONS = {"djfmamjjasondj"[k : k + 3]: k + 1 for k in range(12)}
_SEASONS |= {"winter": 1, "spring": 4, "summer": 7, "autumn": 10, "fall": 10}

YEAR, DATE, COUNTER = "year", "date", "counter"
_ROLES = {
    DATE: r"(.*[ _])?(date|datetime|timestamp)([ _].*)?|datum|fecha|yyyymm(dd)?",
    YEAR: r"years?|yr|yy|yyyy|jahr|ann[ée]e|a[ñn]n?o|jaar|(fiscal|water|calendar)[ _]year",
    # Words that may also name a measurement, so that their column counts only if it runs one way.
    COUNTER: r"t|time|zeit|(time[ _])?period|epoch|day|week|month|quarter|time[ _]?\(?m?s\)?",
}
_ROLE = re.compile("|".join(f"(?P<{role}>{words})" for role, words in _ROLES.items()))
# The fields that may follow a year or a date, from the largest.
FIELDS = {
    "quarter": re.compile(r"quarter|qtr|quartal|trimestre"),
    "month": re.compile(r"month|mon|mo|mm|monat|mois|mes|period|seas(on)?"),
    "week": re.compile(r"week|wk|woche"),
    "day": re.compile(r"day|dy|dd|doy|tag|jour"),
    "hour": re.compile(r"hour|hr|hh"),
    "minute": re.compile(r"minute|mm|mn"),
    "second": re.compile(r"second|sec|ss"),
}
_FIELD = re.compile("|".join(words.pattern for words in FIELDS.values()))


@lru_cache(maxsize=1 << 14)
def role_of(name: str) -> str | None:
    """What a column's name says that its numbers are."""
    match = _ROLE.fullmatch(fold(name))
    return match.lastgroup if match else None


def is_field(name: str) -> bool:
    return _FIELD.fullmatch(fold(name)) is not None


def plain(text: str) -> str:
    """In small letters, without accents, and with the CJK marks of a date as slashes."""
    if not text.isascii():
        parts = unicodedata.normalize("NFKD", re.sub("[\u5e74\u6708\u65e5]", "/", text))
        text = "".join(part for part in parts if not unicodedata.combining(part))
    return text.strip().lower()


@lru_cache(maxsize=1024)
def month_number(word: str) -> int | None:
    """Of a month's name or a season's."""
    word = plain(word).rstrip(".")
    named = (n for n, names in enumerate(_MONTHS, 1) if names.fullmatch(word))
    return next(named, _SEASONS.get(word))


def is_season(word: str) -> bool:
    return plain(word) in _SEASONS
