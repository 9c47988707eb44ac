"""The options of a local Whittle estimate, checked, in the order that the core takes them."""

from typing import NamedTuple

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
    taper: str | None
    bootstrap: bool = False
    periods: tuple[float, ...] = ()
    find_periods: bool = False
