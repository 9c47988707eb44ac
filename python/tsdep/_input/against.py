"""The argument `against`: columns by label, position or mask, or further series."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from tsdep._errors import DataWarning, InputError, note
from tsdep._input.arrays import is_pandas
from tsdep._input.panel import Panel, append


def choose_columns(panel: Panel, against: Any, keep_all: bool) -> list[int]:
    """The positions of the columns to take as y. Series from outside are appended to the panel."""
    positions = {label: i for i, label in enumerate(panel.labels)}
    if isinstance(against, Hashable) and _is_label(against, positions):
        return [_position(panel, against, positions)]
    if isinstance(against, Mapping) or len(getattr(against, "shape", ())) > 1:
        return append(panel, against, "against", keep_all)
    try:
        items = list(against) if not isinstance(against, str | bytes) else [against]
    except TypeError:
        items = [against]
    if not items:
        raise InputError("against is empty; name at least one column, or leave it out")
    if all(isinstance(item, bool | np.bool_) for item in items) and _is_mask(panel, against):
        return _masked(panel, against)
    if _is_series(panel, against, items, positions):
        outside = against if hasattr(against, "shape") else np.array(items, dtype=object)
        return append(panel, outside, "against", keep_all)
    return list(dict.fromkeys(_position(panel, item, positions) for item in items))


def _is_label(item: Any, positions: dict[Hashable, int]) -> bool:
    try:
        return not isinstance(item, bool | np.bool_) and item in positions
    except TypeError:
        return False


def _is_position(item: Any, count: int) -> bool:
    whole = isinstance(item, int | np.integer) and not isinstance(item, bool)
    return whole and -count <= item < count


def _position(panel: Panel, item: Any, positions: dict[Hashable, int]) -> int:
    count = len(positions)
    if _is_label(item, positions):
        if _is_position(item, count) and positions[item] != item % count:
            message = (
                f"against holds {item}, which is one column's label and another's position; the "
                "label was taken. For the position, give data.columns[...]."
            )
            panel.notes.append(note(DataWarning, message))
        return positions[item]
    if _is_position(item, count):
        return int(item) % count
    known = ", ".join(map(repr, panel.labels[:20])) + ", ..." * (count > 20)
    raise InputError(f"against holds {item!r}, which is no column; they are {known}")


def _is_mask(panel: Panel, flags: Any) -> bool:
    count, rows = panel.series.shape
    if is_pandas(flags) and len(flags) != rows:
        return set(flags.index) <= set(panel.labels)
    size = len(flags) if np.ndim(flags) else 0
    if size == count == rows:
        raise InputError(
            f"against holds {size} true or false values, and data has as many rows as columns; "
            "give the labels of the columns, or a further series as a table of one column"
        )
    if size not in (count, rows):
        raise InputError(
            f"against holds {size or 1} true or false values; give one for each of the {count} "
            f"columns, or a series with one for each of the {rows} rows"
        )
    return bool(size == count)


def _masked(panel: Panel, flags: Any) -> list[int]:
    if is_pandas(flags):
        flags = [flags.get(label, False) for label in panel.labels]
    if not any(flags):
        raise InputError("against is false for every column; choose at least one, or leave it out")
    return [i for i, chosen in enumerate(flags) if chosen]


def _is_series(
    panel: Panel, against: Any, items: list[Any], positions: dict[Hashable, int]
) -> bool:
    count, rows = panel.series.shape
    names_columns = all(_is_label(one, positions) or _is_position(one, count) for one in items)
    if is_pandas(against):
        return not (names_columns and all(isinstance(item, str) for item in items))
    if hasattr(against, "shape") and np.asarray(against).dtype.kind in "fb":
        return not (names_columns and type(against).__name__ == "Index")
    if len(items) != rows or any(isinstance(item, str | tuple) for item in items):
        return False
    if names_columns and len(set(items)) == rows:
        raise InputError(
            f"against holds {rows} numbers, which could be columns or a series with one for each "
            "row; give the columns as a mask, or the series as a table of one column"
        )
    return True
