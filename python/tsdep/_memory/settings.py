"""The options of a local Whittle estimate, checked, in the order that the core takes them."""

from typing import Any, Literal, NamedTuple, TypeAlias

from tsdep._input.seasons import read_seasons
from tsdep._input.step import clock_of

Taper: TypeAlias = Literal["hc", "bartlett", "cosine", "kolmogorov"]

NO_SEASONS = (False, (), ())
TAPERS = {
    "hc": "Hurvich and Chen's",
    "bartlett": "Bartlett's",
    "cosine": "cosine bell",
    "kolmogorov": "Kolmogorov's",
}


class Settings(NamedTuple):
    bandwidth: int | None
    exact: bool
    name: str
    noise: bool
    shifts: bool
    detrend: int
    taper: Taper | None
    bootstrap: bool = False
    seasons: tuple[Any, ...] = NO_SEASONS


def plain_seasons(seasons: Any, index: Any) -> tuple[Any, ...]:
    """In plain tuples, which a stored result can hold without naming a private class."""
    if seasons is None:
        return NO_SEASONS
    search, known, candidates = read_seasons(seasons, clock_of(index))
    return search, tuple(map(tuple, known)), tuple(map(tuple, candidates))
