"""Columns that discoveries join."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def linked_groups(pairs: NDArray[Any], count: int) -> list[NDArray[Any]]:
    """The columns that chains of these pairs join, largest group first."""
    x, y = pairs["x"].astype(np.intp), pairs["y"].astype(np.intp)
    roots = np.arange(count)
    while (apart := roots[x] != roots[y]).any():
        x, y = x[apart], y[apart]
        np.minimum.at(roots, np.maximum(roots[x], roots[y]), np.minimum(roots[x], roots[y]))
        while (roots[roots] != roots).any():
            roots = roots[roots]
    order = np.argsort(roots, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(roots[order])) + 1)
    return sorted((group for group in groups if len(group) > 1), key=len, reverse=True)
