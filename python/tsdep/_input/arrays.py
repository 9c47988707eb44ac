"""From anything array-like to float64, with NaN for each missing value."""

import sys
from typing import Any

import numpy as np

from tsdep import _core
from tsdep._errors import InputError
from tsdep._options import Floats


def is_pandas(data: object) -> bool:
    # Nobody holds a pandas object before pandas is imported, so this never imports it.
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(data, pandas.Series | pandas.DataFrame)


def may_carry_time(data: object) -> bool:
    """Whether it is a pandas object, an xarray one, or a polars or Arrow table."""
    if is_pandas(data):
        return True
    packages = {kind.__module__.partition(".")[0] for kind in type(data).__mro__}
    if "xarray" in packages:
        return hasattr(data, "coords")
    return hasattr(data, "get_columns") or ("pyarrow" in packages and hasattr(data, "column_names"))


def to_floats(data: Any, name: str) -> Floats:
    """The values in their own shape. This is the input itself where that is float64 already."""
    if type(data) is np.ndarray and data.dtype == np.float64:
        return data
    if isinstance(data, np.ma.MaskedArray):
        mask = np.ma.getmaskarray(data)
        values = np.full(data.shape, np.nan)
        values[~mask] = to_floats(data.data[~mask], name)
        return values
    try:
        array = np.asarray(data)
    except ValueError:
        raise InputError(f"{name} has rows of unequal length; give a sequence of numbers") from None
    if array.ndim == 0:
        raise InputError(f"{name} is {_brief(data)}; give a sequence of numbers")
    require_within_limit(array, name)
    if array.dtype.kind == "O":
        return np.array([_to_float(item, name) for item in array.flat]).reshape(array.shape)
    if array.dtype.kind not in "fiub":
        raise InputError(f"{name} holds {_describe(array)}; give real numbers")
    _require_no_loss(array, name)
    with np.errstate(over="ignore"):
        return array.astype(np.float64, copy=False)


def to_vector(data: Any, name: str) -> Floats:
    values = to_floats(data, name)
    if values.ndim == 2 and values.shape[1] == 1:
        values = values[:, 0]
    if values.ndim != 1:
        raise InputError(
            f"{name} has shape {values.shape}; give one series, as a 1-D array or a single column"
        )
    require_within_limit(values, name)
    return values


def require_within_limit(array: Any, name: str) -> None:
    if len(array) > _core.MAX_LENGTH:
        raise InputError(
            f"{name} has {len(array)} observations, over the limit of {_core.MAX_LENGTH}; "
            "split or thin it"
        )


def _require_no_loss(array: Any, name: str) -> None:
    """Refuse variation that is only the rounding of a narrow type, or that float64 would round."""
    if array.size < 2 or (array.ndim > 1 and array.shape[1] > 1):
        return
    if array.dtype.kind == "f" and array.itemsize < 8:
        low, high = float(np.fmin.reduce(array, None)), float(np.fmax.reduce(array, None))
        if 0 < high - low <= 2 * float(np.finfo(array.dtype).eps) * max(-low, high) < np.inf:
            raise InputError(
                f"{name} is constant up to {array.dtype} rounding (all values are {low:g}); "
                "use a series that varies"
            )
    elif array.dtype.kind in "iu" and array.itemsize == 8:
        least, most = int(array.min()), int(array.max())
        size = max(-least, most)
        if size > 2**53 and 0 < most - least < size * 1e-10:
            raise InputError(
                f"{name} holds integers near {size:.3g} whose differences float64 would round "
                "away; subtract the smallest value first"
            )


def _to_float(item: Any, name: str) -> float:
    if item is None or item is np.ma.masked or type(item).__name__ == "NAType":
        return np.nan
    if not isinstance(item, str | bytes | complex):
        try:
            return float(item)
        except (TypeError, ValueError, OverflowError):
            pass
    raise InputError(f"{name} holds {_brief(item)}, which is not a number; convert or remove it")


def _describe(array: Any) -> str:
    kinds = {"c": "complex numbers", "M": "dates", "m": "durations", "U": "text", "S": "text"}
    return kinds.get(array.dtype.kind, f"values of type {array.dtype}")


def _brief(value: object) -> str:
    text = repr(value)
    return text if len(text) <= 60 else f"a {type(value).__name__}"
