"""Missing values: where they are, and what the option `missing` does about them."""

from typing import Any, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from tsdep import _core
from tsdep._errors import DataWarning, InputError, Note, note
from tsdep._options import Floats, MissingOrMask, choice
from tsdep._output.summary import count_of

MISSING = get_args(MissingOrMask)


def check_missing(missing: str, can_mask: bool) -> None:
    if choice("missing", missing, MISSING) == "mask" and not can_mask:
        raise InputError(
            "missing is 'mask', but this method works on the whole spectrum of a series, and "
            "cannot mask gaps; set missing='interpolate' for a few short ones, or 'drop'"
        )


class SharedSpan(NamedTuple):
    """From where the last series starts to where the first one ends."""

    first: int
    stop: int
    gaps: list[NDArray[Any]]  # each series' missing rows within it


def shared_span(values: list[Floats]) -> SharedSpan:
    firsts, stops, gaps = zip(*map(_core.observed_rows, values), strict=True)
    first, stop = max(firsts), min(stops)
    return SharedSpan(first, stop, [rows[(first <= rows) & (rows < stop)] for rows in gaps])


def taken(values: Floats, rows: Any) -> Floats:
    """These positions along the last axis, with NaN for -1."""
    chosen: Floats = values[..., rows]
    if not isinstance(rows, slice):
        chosen[..., rows < 0] = np.nan
    return chosen


def with_skipped_dates(values: list[Floats], index: Any) -> tuple[list[Floats], Any]:
    """With a gap for each date that a regular index skips."""
    if index is None:
        return values, index
    from tsdep._input.time.grid import completed

    if (whole := completed(index)) is None:
        return values, index
    return [np.ascontiguousarray(taken(one, whole[1])) for one in values], whole[0]


def interpolated(values: Floats) -> Floats:
    """With straight lines across the interior gaps, by position."""
    known = np.flatnonzero(~np.isnan(values))
    gaps = np.flatnonzero(np.isnan(values))
    filled = values.copy()
    with np.errstate(invalid="ignore"):
        filled[gaps] = np.interp(gaps, known, values[known], left=np.nan, right=np.nan)
    return filled


def without_missing(
    values: list[Floats], names: list[str], missing: str, notes: list[Note]
) -> tuple[list[Floats], Any]:
    """The series on the rows that are kept, and the positions of those rows."""
    for one, name in zip(values, names, strict=True):
        if np.isnan(one).all():
            raise InputError(f"every value of {name} is missing; give a series with data in it")
    span = shared_span(values)
    if span.first >= span.stop:
        raise InputError(f"{' and '.join(names)} are never observed at the same time; check them")
    kept = np.ones(span.stop - span.first, dtype=bool)
    for i, (name, gaps) in enumerate(zip(names, span.gaps, strict=True)):
        if len(gaps) == 0:
            continue
        counted = count_of(len(gaps), "missing value")
        if missing == "raise":
            raise InputError(_core.gap_refusal(name, len(gaps), gaps[0]))
        if missing == "interpolate":
            values[i] = interpolated(values[i])
            notes.append(note(DataWarning, f"interpolation filled {counted} of {name}."))
        else:
            kept[gaps - span.first] = False
            message = f"dropping {counted} of {name} closed up the gaps, which shortens lags there."
            notes.append(note(DataWarning, message))
    rows = span.first + np.flatnonzero(kept)
    return [one[rows] for one in values], rows
