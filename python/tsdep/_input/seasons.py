"""The option `seasons`, and the seasons that an index of dates suggests."""

import datetime
import numbers
from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tsdep._errors import InputError
from tsdep._input.step import DAY, YEAR, Clock
from tsdep._options import real_number

Period: TypeAlias = float | str | datetime.timedelta | np.timedelta64
Seasons: TypeAlias = Period | Sequence[Period] | None

_IN_STEP = np.empty(0, dtype=np.intc)
_SPANS = (60.0, 3600.0, DAY, 7 * DAY)
_CALENDAR_SPANS = {"Y": YEAR, "A": YEAR, "Q": YEAR / 4, "M": YEAR / 12}


class Season(NamedTuple):
    period: float  # in rows
    phases: NDArray[np.intc] = _IN_STEP  # each row's place in it, where the dates give one


class SeasonChoice(NamedTuple):
    search: bool
    known: list[Season]
    candidates: list[Season]


def read_seasons(seasons: Any, clock: Clock | None) -> SeasonChoice:
    if seasons is None:
        return SeasonChoice(False, [], [])
    if isinstance(seasons, str) and seasons == "auto":
        return SeasonChoice(True, [], [] if clock is None else _candidates(clock))
    many = isinstance(seasons, list | tuple | range) or np.ndim(seasons) == 1
    known = {
        (season := _known(one, clock)).period: season for one in (seasons if many else [seasons])
    }
    return SeasonChoice(False, [known[period] for period in sorted(known)], [])


def _candidates(clock: Clock) -> list[Season]:
    spans = [*_SPANS, YEAR / 12, YEAR] if clock.step.seconds == DAY else [*_SPANS, YEAR]
    seasons = [_season_of(span, clock) for span in spans if span >= 2 * clock.step.seconds]
    kept: list[Season] = []
    for season in seasons:
        # An hour at which there is trading is no season of its own if a day has only one.
        longer = not kept or season.period >= 1.5 * kept[-1].period
        if longer and 2 <= season.period <= len(clock.seconds) / 2:
            kept.append(season)
    return kept


def _season_of(span: float, clock: Clock) -> Season:
    """Rows may skip weekends, nights or an hour in spring, so the clock on the wall decides."""
    step = clock.step.seconds
    if span == YEAR / 12 and step == DAY:
        days = clock.wall.astype("datetime64[D]")
        day = (days - days.astype("datetime64[M]")).astype(int)
        is_last = (days + 1).astype("datetime64[M]") > days.astype("datetime64[M]")
        return Season(span / clock.mean_step, np.where(is_last, 30, day).astype(np.intc))
    slots = span / step
    if abs(slots - round(slots)) > 1e-9 * slots or (span == YEAR and step < YEAR / 12):
        return Season(span / clock.mean_step)
    used, phases = np.unique(clock.steps_on_the_wall() % round(slots), return_inverse=True)
    if len(used) < slots and clock.seconds[-1] - clock.seconds[0] < span:
        return Season(float(round(slots)))
    return Season(float(len(used)), phases.astype(np.intc))


def _known(period: Any, clock: Clock | None) -> Season:
    if isinstance(period, numbers.Real) and not isinstance(period, np.timedelta64):
        return Season(real_number("seasons", period))
    span = _seconds_in(period)
    if clock is None:
        raise InputError(
            f"seasons holds the span {period!r}, but the series has no dates; give it an index of "
            "dates, or give the period as a number of rows"
        )
    if span < 2 * clock.step.seconds:
        raise InputError(
            f"seasons holds {period!r}, but the rows are {clock.step.span(1)} apart; give a span "
            "of at least two rows"
        )
    return _season_of(span, clock)


def _seconds_in(period: Any) -> float:
    import pandas as pd

    text = period.strip() if isinstance(period, str) else ""
    unit = text.lstrip("0123456789")
    # pandas has no fixed length for these.
    if unit[:1] in _CALENDAR_SPANS and unit[1:] in ("", "S", "E"):
        return int(text.removesuffix(unit) or 1) * _CALENDAR_SPANS[unit[0]]
    try:
        # Text that is a bare number would be read as nanoseconds.
        if isinstance(period, datetime.timedelta | np.timedelta64) or unit.strip(". 0123456789"):
            span = pd.Timedelta("1" + text if text and text == unit else period)
            if span > pd.Timedelta(0):
                return span.total_seconds()
    except (ValueError, TypeError):
        pass
    raise InputError(
        f"seasons holds {period!r}; give 'auto', None, or periods as numbers of rows, such as 7 or "
        "365.25, or as spans of time, such as '1D', '1W' or '1Y'"
    )
