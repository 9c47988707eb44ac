"""xarray, polars and Arrow objects as pandas objects, so that their time can be read."""

from typing import Any

import numpy as np
import pandas as pd

from tsdep._input.time.columns import holds_dates
from tsdep._input.time.names import role_of
from tsdep._input.time.stored import cells_of


def as_pandas(data: Any) -> Any:
    """Return ``None`` for an object that has no place for time."""
    if hasattr(data, "get_columns"):
        return pd.DataFrame({column.name: _from_polars(column) for column in data.get_columns()})
    if not hasattr(data, "coords"):
        return data.to_pandas()
    if (found := _time_coordinate(data)) is None:
        return None
    dimension, index = found
    if hasattr(data, "data_vars"):
        series = data.data_vars.items()
        if any(one.dims != (dimension,) for _, one in series):
            return None
        return pd.DataFrame({name: one.values for name, one in series}, index)
    if data.ndim == 1:
        return pd.Series(data.values, index, name=data.name)
    if data.ndim > 2:
        return None
    table = data.transpose(dimension, ...)
    return pd.DataFrame(table.values, index, table.indexes.get(table.dims[1]))


def _from_polars(column: Any) -> Any:
    values = column.to_numpy()
    if zone := getattr(column.dtype, "time_zone", None):
        return pd.DatetimeIndex(values).tz_localize("UTC").tz_convert(zone)
    return values if values.ndim == 1 else list(values)


def _time_coordinate(data: Any) -> tuple[Any, Any] | None:
    """A dimension and its times: those that index it or, after them, those that lie along it."""
    along = [(name, one) for name, one in data.coords.items() if one.ndim == 1 and one.size]
    along.sort(key=lambda pair: pair[0] not in data.dims)
    indexes = [(one.dims[0], _index_of(data, name)) for name, one in along]
    for is_time in (_holds_times, lambda index: role_of(str(index.name))):
        for dimension, index in indexes:
            if is_time(index):
                return dimension, index
    return indexes[0] if indexes and len(data.dims) == 1 else None


def _index_of(data: Any, name: Any) -> Any:
    index = data.indexes[name] if name in data.indexes else data.coords[name].values
    if index.dtype == object and not isinstance(index, pd.MultiIndex):
        return pd.Index(np.asarray(index).astype(str), name=name)  # cftime's calendars
    return index if isinstance(index, pd.MultiIndex) else pd.Index(index, name=name)


def _holds_times(index: Any) -> bool:
    return index.nlevels == 1 and (index.dtype.kind == "m" or holds_dates(cells_of(index)))
