"""Tables 1-4 of Shao (2009), panels (a): ARFIMA(1, d, 0) series, asymptotic calibration."""

from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy import signal, stats

import tsdep
from bench.montecarlo import Cell, generator, print_cells
from tsdep._options import Kernel

Floats = NDArray[np.float64]
Rows = list[tuple[str, list[Cell]]]

RUNS = 5000
KERNELS: tuple[Kernel, ...] = ("bartlett", "tukey", "parzen")
BANDWIDTHS = {64: (6, 10, 15), 128: (7, 12, 20)}
SIEVE_ORDERS = {64: 3, 128: 5}
LEVELS = (0.05, 0.10)
COLUMNS = [f"{fit} {kernel}" for fit in ("p = 1", "sieve") for kernel in KERNELS]
# The paper's models (11) and (12): d for each series, and their ARMA part.
MODELS = {"long memory": ((0.2, 0.4), [0.5], []), "antipersistent": ((-0.2, -0.4), [], [0.5])}
# The cross-correlations of the innovations, by lag, as printed.
ALTERNATIVES = {
    1: {0: 0.05},
    2: {j: 0.05 * float(np.sinc(0.05 * j)) for j in range(9)},
    3: {3: 0.05},
}

# By table, then n, bandwidth and level down the page, and COLUMNS across.
_PRINTED = """
8.68 8.00 8.44 8.16 7.58 8.38
13.46 12.14 12.88 12.62 11.76 12.10
7.28 6.94 7.40 6.42 6.00 7.00
12.34 11.50 12.04 11.40 11.00 11.14
6.86 6.66 6.80 5.80 5.44 6.04
11.84 11.30 11.50 10.40 10.16 10.80
7.78 7.16 7.58 7.44 6.96 7.7
12.30 11.68 11.94 11.68 11.22 11.28
7.28 7.08 7.16 6.52 5.88 6.4
11.40 11.12 11.20 10.84 10.18 10.46
6.82 6.70 6.98 5.86 5.50 5.8
11.38 11.04 11.26 10.30 9.88 10.24

84.00 81.38 84.44 82.72 79.28 83.02
89.56 87.22 89.78 88.62 86.22 89.00
79.04 73.04 79.34 77.06 72.30 77.32
85.62 82.26 86.08 84.66 80.38 85.52
72.46 65.80 72.58 70.20 63.64 71.80
80.44 75.94 81.56 80.00 74.04 79.66
99.14 98.56 99.28 98.90 98.38 98.96
99.58 99.36 99.58 99.54 99.20 99.56
98.00 96.80 98.06 97.94 96.60 97.84
99.00 98.40 99.16 98.90 98.44 99.04
95.90 93.12 96.12 95.50 92.70 95.70
98.00 96.58 98.02 97.60 96.22 97.80

61.48 63.48 57.98 58.28 59.88 55.26
73.80 73.98 70.12 70.68 71.54 67.90
68.04 66.98 65.06 64.22 64.08 61.58
78.56 78.48 76.42 75.12 74.80 73.58
71.40 69.62 68.16 66.56 66.04 65.20
81.24 80.76 79.10 79.00 77.32 75.52
95.58 95.36 92.76 93.60 93.68 91.48
97.98 98.08 96.34 97.12 97.14 95.38
98.52 98.02 96.94 98.02 97.32 95.42
99.52 99.32 98.54 99.20 98.92 98.04
99.36 99.30 98.90 98.82 98.98 98.38
99.80 99.82 99.74 99.64 99.66 99.42

17.98 16.64 6.74 13.34 11.62 4.28
31.48 27.30 13.26 25.8 22.62 9.48
37.06 42.36 27.24 33.22 40.26 22.10
51.16 57.38 41.38 47.6 53.58 37.88
42.30 46.98 43.32 37.90 44.36 41.28
55.54 60.26 58.16 53.1 57.28 54.12
71.62 70.66 22.38 65.22 65.08 13.44
83.18 83.00 37.24 80.44 80.70 28.02
85.76 89.52 82.76 84.68 89.16 80.72
92.78 94.44 91.50 91.52 94.10 90.40
86.80 88.84 89.66 85.00 87.22 89.04
92.60 93.50 94.36 91.92 93.12 93.80
"""
PRINTED = np.array(_PRINTED.split(), dtype=float).reshape(4, 2, 3, 2, 6)


def null_pairs(model: str, n: int, runs: int) -> tuple[Floats, Floats]:
    rng = generator("shao", model, n)
    memories, ar, ma = MODELS[model]
    x, y = (tsdep.simulate.arfima(n, d=d, ar=ar, ma=ma, size=runs, rng=rng) for d in memories)
    return x, y


def alternative_pairs(alternative: int, n: int, runs: int) -> tuple[Floats, Floats]:
    """As the paper must have drawn them: with the entrywise root of the covariance matrix."""
    rng = generator("shao", alternative, n)
    length = n + 3000
    e, other = rng.standard_normal((2, runs, length))
    u, v = e.copy(), other.copy()
    for lag, rho in ALTERNATIVES[alternative].items():
        u += np.sqrt(rho) * np.roll(other, -lag, axis=1)
        v += np.sqrt(rho) * np.roll(e, lag, axis=1)
    series = []
    for innovations, d in zip((u, v), MODELS["long memory"][0], strict=True):
        impulse = tsdep.fractional_difference(0.5 ** np.arange(length), -d)
        series.append(
            signal.fftconvolve(innovations, impulse[None], axes=1)[:, length - n : length]
        )
    return series[0], series[1]


def statistics(x: Floats, y: Floats) -> Floats:
    """By run, bandwidth and column."""
    n = x.shape[1]
    models = (tsdep.ARFIMA(1), tsdep.ARFIMA(SIEVE_ORDERS[n]))
    return np.array(
        [
            tsdep.spectral_test(
                a, b, model=model, kernel=kernel, bandwidth=bandwidth, calibration="asymptotic"
            ).statistic
            for a, b in zip(x, y, strict=True)
            for bandwidth in BANDWIDTHS[n]
            for model in models
            for kernel in KERNELS
        ]
    ).reshape(len(x), 3, 6)


@cache
def null_statistics(n: int, runs: int) -> Floats:
    return statistics(*null_pairs("long memory", n, runs))


def size_rows(n: int, runs: int) -> Rows:
    values = null_statistics(n, runs)
    return _rows(0, n, runs, [(np.mean(values > stats.norm.isf(level), 0), 0) for level in LEVELS])


def power_rows(alternative: int, n: int, runs: int) -> Rows:
    """Size-adjusted, so the critical values carry Monte Carlo error too."""
    values, null = statistics(*alternative_pairs(alternative, n, runs)), null_statistics(n, runs)
    rates = []
    for level in LEVELS:
        step = np.sqrt(level * (1 - level) / runs)
        low, rate, high = (
            np.mean(values > np.quantile(null, 1 - level - shift, axis=0), 0)
            for shift in (-step, 0, step)
        )
        rates.append((rate, (high - low) / 2))
    return _rows(alternative, n, runs, rates)


def _rows(table: int, n: int, runs: int, rates: list[tuple[Floats, Floats | int]]) -> Rows:
    printed = PRINTED[table, list(BANDWIDTHS).index(n)]
    rows = []
    for i, bandwidth in enumerate(BANDWIDTHS[n]):
        for j, (rate, extra) in enumerate(rates):
            errors = np.broadcast_to(100 * extra, rate.shape)[i]
            cells = [
                Cell.percent(100 * ours, theirs, runs, RUNS, error)
                for ours, theirs, error in zip(rate[i], printed[i, j], errors, strict=True)
            ]
            rows.append((f"n = {n}, B = {bandwidth}, {LEVELS[j]:.0%}", cells))
    return rows


def run(quick: bool) -> None:
    runs = 300 if quick else RUNS
    print_cells("Table 1, size", COLUMNS, [row for n in BANDWIDTHS for row in size_rows(n, runs)])
    for alternative in ALTERNATIVES:
        rows = [row for n in BANDWIDTHS for row in power_rows(alternative, n, runs)]
        print_cells(
            f"Table {alternative + 1}, power under alternative {alternative}", COLUMNS, rows
        )
