"""Pairs that only a third series links, and patterns of gaps."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bench.nulls import garch
from tsdep import simulate

Series = NDArray[Any]
Source = Callable[[int, np.random.Generator], Series]
Triple = Callable[[int, np.random.Generator], tuple[Series, Series, Series]]
LONGEST_LAG = 5


def _noise(n: int, rng: np.random.Generator) -> Series:
    return rng.standard_normal(n)


def _persistent(n: int, rng: np.random.Generator) -> Series:
    return 0.44 * simulate.arfima(n, ar=[0.9], rng=rng)


def _returns(n: int, rng: np.random.Generator) -> Series:
    return np.asarray(garch(1, n, rng)[0])


def _temperature(n: int, rng: np.random.Generator) -> Series:
    return np.asarray(4 * _persistent(n, rng) + 6 * np.sin(2 * np.pi * np.arange(n) / 365.25))


def _holidays(n: int, rng: np.random.Generator) -> Series:
    return np.asarray(rng.permuted(np.arange(n) < n / 25) * 1.0)


def _driven(
    source: Source,
    response: Callable[[Series, Series], Series],
    noise: Source = _noise,
    longest: int = LONGEST_LAG,
) -> Triple:
    """Each of x and y responds to the driver at a lag of its own, with noise of its own."""

    def draw(n: int, rng: np.random.Generator) -> tuple[Series, Series, Series]:
        driver = source(n + longest, rng)
        starts = rng.integers(longest + 1, size=2)
        x, y = (response(driver[first : first + n], noise(n, rng)) for first in starts)
        return x, y, driver[longest:]

    return draw


DRIVERS: dict[str, Triple] = {
    "linear": _driven(_noise, np.add),
    "linear, persistent": _driven(_persistent, np.add, _persistent),
    "linear, GARCH": _driven(_returns, np.add, _returns),
    "square of a seasonal driver": _driven(_temperature, lambda g, e: 100 + 0.15 * g * g + e),
    "volatility, by its size": _driven(_noise, lambda g, e: (0.3 + np.abs(g)) * e),
    "volatility, by its level": _driven(_persistent, lambda g, e: np.exp(g / 2) * e),
    "volatility of GARCH": _driven(_returns, lambda g, e: np.sqrt(0.3 + 0.7 * g * g) * e),
    "holidays": _driven(_holidays, lambda g, e: (100 + 5 * e) * (1 - g / 2), _persistent, 0),
}


def _runs(n: int, rng: np.random.Generator) -> Series:
    gaps = np.zeros(n, dtype=bool)
    while gaps.mean() < 0.2:
        first = rng.integers(n)
        gaps[first : first + rng.integers(5, 30)] = True
    return gaps


# Each gives a row for x and one for y, true where a value is missing: a fifth of them.
GAPS: dict[str, Source] = {
    "at random": lambda n, rng: rng.random((2, n)) < 0.2,
    "in runs": lambda n, rng: np.array([_runs(n, rng), _runs(n, rng)]),
    "at the same times": lambda n, rng: np.tile(rng.random(n) < 0.2, (2, 1)),
    "in the same runs": lambda n, rng: np.tile(_runs(n, rng), (2, 1)),
}
