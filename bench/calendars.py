"""Processes with seasons, breaks and closed days. Each gives `size` independent rows, which share
their calendar and nothing else."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from bench.nulls import Process, arfima


def _around(pattern: Any, noise: Process | None = None) -> Process:
    def draw(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
        rest = rng.standard_normal((size, n)) if noise is None else noise(size, n, rng)
        return np.asarray(pattern(np.arange(n)) + rest)

    return draw


def _wave(t: NDArray[Any], period: float) -> NDArray[Any]:
    return np.asarray(np.sin(2 * np.pi * t / period))


def seasonal_variance(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    return np.asarray(np.exp(_wave(np.arange(n), 12)) * rng.standard_normal((size, n)))


def weekly_counts(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    return rng.poisson(np.resize([3, 4, 4, 5, 8, 12, 1], n), (size, n)).astype(float)


def weekly_events(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    chance = np.resize([0.1, 0.1, 0.1, 0.2, 0.4, 0.6, 0.05], n)
    return (rng.random((size, n)) < chance).astype(float)


def shut_on_sundays(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    return np.asarray(rng.poisson(50.0, (size, n)) * (np.arange(n) % 7 != 6) * 1.0)


def carried_prices(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    moves = 0.01 * rng.standard_normal((size, n)) * (np.arange(n) % 7 < 5)
    return np.asarray(100 * np.exp(moves.cumsum(axis=1)))


def growing_season(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    """A multiplicative season on a random walk with drift, as air passengers have."""
    t = np.arange(n)
    walk = (0.01 * rng.standard_normal((size, n)) + 1 / n).cumsum(axis=1)
    season = 0.2 * _wave(t, 12) + 0.1 * _wave(t, 4)
    return np.asarray(np.exp(walk + season + 0.02 * rng.standard_normal((size, n))))


def days_and_weeks(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    """Hourly load, whose daily peak is halved at weekends."""
    t = np.arange(n)
    peak = np.exp(1.5 * _wave(t, 24)) * np.where(t % 168 < 120, 1, 0.5)
    return np.asarray((2 + peak) * np.exp(0.05 * arfima(ar=[0.8])(size, n, rng)))


def variance_break(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    return np.asarray(np.where(np.arange(n) < 0.6 * n, 1, 4) * rng.standard_normal((size, n)))


CALENDARS: dict[str, Process] = {
    "faint wave of 12": _around(lambda t: 0.4 * _wave(t, 12)),
    "wave of 17.3, AR(0.5)": _around(lambda t: 3 * _wave(t, 17.3), arfima(ar=[0.5])),
    "December peak": _around(lambda t: 5.0 * (t % 12 == 11)),
    "growing season": growing_season,
    "seasonal variance": seasonal_variance,
    "days and weeks": days_and_weeks,
    "weekly counts": weekly_counts,
    "weekly 0/1 events": weekly_events,
    "shut on Sundays": shut_on_sundays,
    "prices carried over weekends": carried_prices,
    "level break": _around(lambda t: 2.0 * (t >= len(t) // 2)),
    "three breaks, AR(0.5)": _around(
        lambda t: 4.0 * (np.digitize(t / len(t), [0.2, 0.55, 0.7]) % 2), arfima(ar=[0.5])
    ),
    "variance break": variance_break,
    "curved trend": _around(lambda t: 6 / (1 + np.exp(5 - 10 * t / len(t)))),
}
