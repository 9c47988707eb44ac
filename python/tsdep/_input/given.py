"""The argument `given`: one further series, or several."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from tsdep._errors import InputError
from tsdep._input.arrays import is_pandas, to_floats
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
    elif is_pandas(given):
        columns = [(printable(label), one) for label, one in given.items()]
    elif hasattr(given, "get_columns"):  # polars
        columns = [(one.name, one) for one in given.get_columns()]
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
