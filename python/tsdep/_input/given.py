"""The argument `given`: one further series, or several."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from tsdep._errors import InputError
from tsdep._input.arrays import may_carry_time, to_floats
from tsdep._input.series import printable


def given_series(given: Any) -> dict[str, Any]:
    """Each series by a name for it, in the form that read_series takes."""
    if given is None:
        return {}
    if isinstance(given, Mapping):
        columns = [(printable(label), one) for label, one in given.items()]
    elif isinstance(given, list | tuple) and given and all(np.ndim(one) > 0 for one in given):
        columns = [(f"given[{i}]", one) for i, one in enumerate(given)]
    elif isinstance(given, str):
        raise InputError(f"given is {given!r}; give the series itself, such as data[{given!r}]")
    elif len(getattr(given, "shape", ())) != 2:
        columns = [("given", given)]
    elif may_carry_time(given):
        columns = _columns_of(given)
    else:
        columns = [(f"given[:, {i}]", one) for i, one in enumerate(to_floats(given, "given").T)]
    if not columns:
        raise InputError("given holds no series; give at least one, or leave it out")
    named: dict[str, Any] = {}
    for name, one in columns:
        while name in named or name in ("x", "y"):
            name += " (given)"
        named[name] = one
    return named


def _columns_of(table: Any) -> list[tuple[str, Any]]:
    from tsdep._input import calendar

    if (rows := calendar.in_time_order(table, "given", [])) is None:  # polars or xarray, undated
        values = to_floats(table, "given").T
        labels = getattr(table, "columns", [f"given[:, {i}]" for i in range(len(values))])
        return [(printable(label), one) for label, one in zip(labels, values, strict=True)]
    frame = rows.data if rows.order is None else rows.data.iloc[np.argsort(rows.order)]
    numbered = enumerate(frame.items())
    return [(printable(name), one) for i, (name, one) in numbered if i not in rows.time_columns]
