"""The columns of a pandas table, as raw cells."""

from typing import Any

import numpy as np
import pandas as pd

from tsdep._input.time.axis import is_dated
from tsdep._input.time.cells import Cells


def cells_of(column: Any) -> Cells:
    """Of a series or an index. Integers and times keep every digit."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = pd.Series(np.asarray(column))
    if column.dtype.kind in "iu" and not column.isna().any():
        return column.to_numpy(dtype=np.int64 if column.max() < 2**63 else np.float64)
    if column.dtype.kind in "biuf":
        return column.to_numpy(dtype=np.float64, na_value=np.nan)
    if is_dated(times := pd.Index(column.array)):
        return times
    cells = np.where(column.isna(), "", column.to_numpy(dtype=object))
    if pd.api.types.infer_dtype(cells) != "string":
        cells[:] = [cell if pd.api.types.is_scalar(cell) else str(cell) for cell in cells]
    return cells
