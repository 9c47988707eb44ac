"""From a table to series that each keep their name and their index."""

from collections.abc import Mapping
from typing import Any

from tsdep import _core
from tsdep._errors import InputError
from tsdep._input.arrays import is_pandas, to_floats
from tsdep._input.series import printable


def regressors(x: Any) -> dict[str, Any]:
    if not hasattr(x, "shape"):
        x = to_floats(x, "x")
    if len(x.shape) != 2 or x.shape[1] == 1:
        return {"x": x}
    if not 1 <= x.shape[1] <= _core.MAX_REGRESSORS:
        raise InputError(
            f"x has shape {x.shape}; give from 1 to {_core.MAX_REGRESSORS} regressors as columns, "
            "with time along the rows"
        )
    return {f"x[{i}]": column for i, column in enumerate(_split(x))}


def columns(data: Any) -> dict[str, Any]:
    most = _core.MAX_REGRESSORS + 1
    if isinstance(data, Mapping):
        if not 2 <= len(data) <= most:
            raise InputError(f"data holds {len(data)} series; give from 2 to {most}")
        return {printable(name): series for name, series in data.items()}
    if not hasattr(data, "shape"):
        data = to_floats(data, "data")
    if len(data.shape) != 2 or not 2 <= data.shape[1] <= most:
        raise InputError(
            f"data has shape {data.shape}; give from 2 to {most} series as columns, with time "
            "along the rows"
        )
    return {f"column {i}": column for i, column in enumerate(_split(data))}


def _split(table: Any) -> list[Any]:
    cells = table.iloc if is_pandas(table) else table
    return [cells[:, i] for i in range(table.shape[1])]
