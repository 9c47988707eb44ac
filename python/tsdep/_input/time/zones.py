"""Time zones: their names, and what becomes of their offsets."""

import datetime
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tsdep._input.time.axis import SECONDS_IN_DAY, Axis, keys_of

# Hours east of UTC, for the names that one place's clocks go by. Some names serve several places.
_PLACES: list[dict[str, float]] = [
    {"z": 0, "utc": 0, "gmt": 0, "ut": 0},
    {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7},
    {"akst": -9, "akdt": -8, "hst": -10, "hdt": -9},
    {"ast": -4, "adt": -3, "nst": -3.5, "ndt": -2.5},
    {"brt": -3, "brst": -2},
    {"gmt": 0, "bst": 1},
    {"gmt": 0, "ist": 1},
    {"wet": 0, "west": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "msk": 3, "msd": 4},
    {"mez": 1, "mesz": 2, "met": 1, "mest": 2},
    {"ist": 2, "idt": 3},
    {"sast": 2, "ast": 3, "pkt": 5, "ist": 5.5, "cst": 8, "hkt": 8, "sgt": 8, "jst": 9, "kst": 9},
    {"awst": 8, "acst": 9.5, "acdt": 10.5, "aest": 10, "aedt": 11, "nzst": 12, "nzdt": 13},
]


def zone_offset(name: str, beside: Collection[str]) -> int | None:
    """Seconds east of UTC. The other names in a column tell Chicago's CST from Shanghai's."""
    places = [place for place in _PLACES if name in place]
    fitting = [place for place in places if place.keys() >= set(beside)] or places
    hours = {place[name] for place in fitting}
    return int(3600 * hours.pop()) if len(hours) == 1 else None


def with_offsets(clocks: Axis, offsets: NDArray[Any], keep_zone: bool) -> Axis:
    """The axis of times that were read off local clocks, this many seconds east of UTC."""
    if np.all(offsets == offsets[0]):
        zone = datetime.timezone(datetime.timedelta(seconds=int(offsets[0])))
        return clocks.tz_localize(zone) if keep_zone else clocks
    moments = clocks - offsets.astype("timedelta64[s]")
    if keep_zone:
        return moments.tz_localize("UTC")
    # Daily data stay on their own days, a whole day apart.
    day = np.timedelta64(SECONDS_IN_DAY, "s") // np.timedelta64(1, clocks.unit)
    daily = np.ptp(keys_of(clocks) % day) == 0
    return clocks if daily else moments


def without_zone(axis: Axis) -> Axis:
    """Stored times, as their text would have been read."""
    if getattr(axis, "tz", None) is None:
        return axis
    clocks = axis.tz_localize(None)
    offsets = (clocks - axis.tz_convert(None)).to_numpy().astype("timedelta64[s]")
    return with_offsets(clocks, offsets.view(np.int64), keep_zone=False)
