"""Processes on which the size of the tests is measured. Each gives `size` independent rows."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tsdep import simulate

Process = Callable[[int, int, np.random.Generator], NDArray[Any]]


def arfima(**parameters: Any) -> Process:
    return lambda size, n, rng: simulate.arfima(n, size=size, rng=rng, **parameters)


def garch(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    """GARCH(1, 1) with alpha = 0.10 and beta = 0.88, as daily stock returns are."""
    warm_up = 500
    returns = rng.standard_normal((warm_up + n, size))
    variance = np.ones(size)
    for row in returns:
        row *= np.sqrt(variance)
        variance = 0.02 + 0.10 * row**2 + 0.88 * variance
    return np.ascontiguousarray(returns[warm_up:].T)


def long_memory_volatility(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    """Normal noise times exp(h / 2), for fractional noise h with d = 0.4."""
    driver = simulate.arfima(n, d=0.4, size=size, rng=rng)
    return np.asarray(rng.standard_normal((size, n)) * np.exp(driver / 2))


def variance_cycle(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    """Normal noise times exp(sin(2 pi t / 24)), in the same phase in every row."""
    return np.asarray(
        rng.standard_normal((size, n)) * np.exp(np.sin(2 * np.pi * np.arange(n) / 24))
    )


def regime_switching(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    """Two regimes that last 50 steps on average: N(0, 1), and N(-1, 9)."""
    switches = rng.random((size, n)) < 0.02
    wild = (switches.cumsum(axis=1) + rng.integers(2, size=(size, 1))) % 2
    return np.asarray(rng.standard_normal((size, n)) * (1 + 2 * wild) - wild)


def asymmetric_garch(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    """GJR-GARCH with alpha = 0.02, gamma = 0.15 for falls and beta = 0.88, and t(7) errors."""
    warm_up = 500
    returns = rng.standard_t(7, (warm_up + n, size)) * np.sqrt(5 / 7)
    variance = np.ones(size)
    for row in returns:
        row *= np.sqrt(variance)
        variance = 0.025 + (0.02 + 0.15 * (row < 0)) * row**2 + 0.88 * variance
    return np.ascontiguousarray(returns[warm_up:].T)


def zero_inflated_counts(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    """Poisson(3) at 30% of the times, and otherwise 0."""
    return np.asarray(rng.poisson(3.0, (size, n)) * (rng.random((size, n)) < 0.3), dtype=float)


def jumps(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    """Normal noise, plus an N(-3, 25) jump at 2% of the times."""
    sizes = rng.normal(-3, 5, (size, n)) * (rng.random((size, n)) < 0.02)
    return np.asarray(rng.standard_normal((size, n)) + sizes)


NULLS: dict[str, Process] = {
    "normal": lambda size, n, rng: rng.standard_normal((size, n)),
    "exponential": lambda size, n, rng: rng.exponential(size=(size, n)),
    "t(3)": lambda size, n, rng: rng.standard_t(3, (size, n)),
    "AR(0.9)": arfima(ar=[0.9]),
    "MA(0.5)": arfima(ma=[0.5]),
    "seasonal AR": arfima(ar=[0] * 11 + [0.6]),
    "d = 0.4": arfima(d=0.4),
    "d = -0.4": arfima(d=-0.4),
    "GARCH": garch,
    "long-memory volatility": long_memory_volatility,
    "counts": lambda size, n, rng: rng.poisson(1.0, (size, n)).astype(float),
}

# These were written after the calibrations' last constant was fixed. Never tune on them.
HELD_OUT: dict[str, Process] = {
    "regime switching": regime_switching,
    "asymmetric GARCH": asymmetric_garch,
    "zero-inflated counts": zero_inflated_counts,
    "jumps": jumps,
}
