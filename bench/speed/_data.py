"""The kinds of data that are timed. The peers, whose time hardly varies, get white noise."""

import numpy as np
from numpy.typing import NDArray

from bench.montecarlo import generator
from bench.nulls import NULLS, garch

KINDS = ("white", "GARCH", "seasonal", "ragged")


def series(kind: str, count: int, n: int) -> NDArray[np.float64]:
    """A row for each series. Ragged ones are white, with NaN that is to be masked."""
    rng = generator("speed", kind, count, n)
    if kind == "GARCH":
        pieces = -(-n // 2**17)  # the recursion is a Python loop
        return garch(count * pieces, -(-n // pieces), rng).reshape(count, -1)[:, :n].copy()
    values: NDArray[np.float64] = NULLS["t(3)" if kind == "t(3)" else "normal"](count, n, rng)
    if kind == "seasonal":
        values += 2 * np.sin(2 * np.pi * np.arange(n) / 24 + rng.uniform(0, 7, (count, 1)))
    if kind == "ragged" and count > 2:
        values[np.arange(n) < rng.integers(n // 2, size=(count, 1))] = np.nan
    elif kind == "ragged":
        # A late start would only shorten a pair, so it has gaps.
        values[:, 1:-1][rng.random((count, n - 2)) < 0.01] = np.nan
    return values
