"""Tables 1-4 of Hong (2000): n = 100, AR(1) series, AR(3) prewhitening, asymptotic calibration."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import signal

import tsdep
from bench.montecarlo import Cell, generator, print_cells

Floats = NDArray[np.float64]

LENGTH, WARM_UP = 100, 50
RUNS = 1000
# The text gives 500 runs for power, the notes 1000. Every printed power is a multiple of 0.2.
THEIR_POWER_RUNS = 500
ERRORS = ("normal", "exponential")
BANDWIDTHS = (5, 8, 12)
TESTS = ("C(0,0)", "C(1,1)", "Q", "S", "S*", "r*(1)", "r*(M-1)")

# By table, then TESTS down the page. Across: errors, then bandwidths, then two columns each, which
# are the 10% and 5% levels in table 1, and asymptotic and empirical 5% critical values after it.
_PRINTED = """
11.6 6.7 10.9 6.6 10.7 6.4 11.1 7.3 12.3 7.4 12.4 7.0
11.3 7.1 10.1 6.0 9.8 5.7 10.1 7.1 10.6 7.1 10.7 7.3
10.8 6.8 9.7 5.8 8.4 5.3 9.7 7.2 10.7 6.7 10.1 6.5
7.8 3.6 6.5 2.2 3.9 1.1 8.7 4.2 7.1 3.4 7.1 3.8
8.7 4.5 7.8 3.3 7.7 3.2 10.2 4.9 9.1 4.5 10.3 6.1
8.6 3.2 6.8 2.1 5.0 2.1 10.1 4.0 7.8 3.8 6.6 3.5
7.2 4.0 7.2 3.2 6.8 2.5 9.0 3.9 8.9 3.9 7.1 3.2

58.6 53.2 50.2 41.8 40.6 37.8 74.0 72.0 69.8 65.6 63.0 57.8
80.8 78.8 75.8 74.2 71.0 69.8 74.8 71.0 69.2 64.6 63.4 60.8
80.8 78.0 75.4 74.2 71.2 70.6 74.6 72.0 69.8 67.4 65.0 61.2
41.6 49.8 30.2 41.6 20.6 35.4 42.8 45.8 30.8 38.8 20.6 25.4
43.6 48.8 33.0 39.6 26.4 32.8 44.2 44.4 34.4 35.4 26.8 22.4
33.2 38.4 26.0 35.0 17.0 31.0 35.0 37.8 27.0 31.8 19.0 23.4
27.4 34.8 16.6 25.8 10.8 17.6 29.8 30.8 17.4 22.6 10.4 17.4

40.6 37.4 37.8 30.8 33.0 29.2 53.2 46.4 46.4 42.6 43.8 39.0
70.0 65.6 64.6 62.4 57.4 55.0 70.6 66.0 66.6 61.2 62.8 56.0
71.8 69.8 66.8 64.2 60.6 59.8 73.4 68.6 69.6 66.0 64.6 58.8
36.6 44.0 25.6 38.4 18.0 32.6 42.2 47.4 32.0 39.4 23.2 28.0
39.0 41.6 31.8 36.8 24.0 31.0 44.6 44.8 35.8 36.6 30.0 25.2
55.6 62.2 43.4 53.8 32.0 45.8 59.6 61.6 47.6 51.8 35.6 41.2
67.8 75.4 58.4 69.0 40.0 52.8 70.2 72.6 61.4 66.0 42.6 51.8

70.4 65.6 67.2 57.4 54.0 49.8 67.8 60.6 59.6 54.6 52.8 46.6
21.4 20.4 19.6 17.8 16.2 14.8 31.0 26.2 29.2 25.0 25.8 22.8
21.8 20.4 19.4 17.4 15.4 15.0 30.6 27.0 28.6 26.4 25.4 22.6
8.6 10.4 6.8 9.2 4.0 9.8 16.6 18.6 14.0 16.8 13.0 15.0
9.4 10.4 8.0 9.0 6.6 9.6 18.0 18.4 15.0 16.6 16.4 14.6
8.6 12.0 6.4 9.0 4.8 10.0 14.8 16.0 13.6 14.8 10.6 12.8
9.6 12.2 5.8 8.4 4.8 8.0 14.2 15.2 10.0 11.6 6.8 9.0
"""
PRINTED = np.array(_PRINTED.split(), dtype=float).reshape(4, 7, 12)


def pairs(
    alternative: int, errors: str, runs: int, rng: np.random.Generator
) -> tuple[Floats, Floats]:
    """Alternative 0 is independence."""
    shape = (3, runs, LENGTH + WARM_UP)
    u, v, shared = (
        rng.standard_normal(shape) if errors == "normal" else rng.exponential(size=shape) - 1
    )
    if alternative == 3:
        u, v = u * shared, v * shared
    elif alternative > 0:
        rho = np.array([0.3]) if alternative == 1 else 0.233 * 0.64 ** np.arange(9)
        u = signal.lfilter(rho, 1, v) + np.sqrt(1 - rho @ rho) * u
    x, y = signal.lfilter([1], [1, -0.5], [u, v])[..., WARM_UP:]
    return x, y


def log_pvalues(x: Floats, y: Floats, m: int) -> list[float]:
    common: dict[str, Any] = {"prewhiten": 3, "calibration": "asymptotic"}
    results = [
        tsdep.ecf_test(x, y, bandwidth=m, **common),
        tsdep.ecf_test(x, y, bandwidth=m, moments=(1, 1), **common),
        tsdep.hong_test(x, y, bandwidth=m, **common),
        tsdep.haugh_test(x, y, max_lag=m, modified=False, **common),
        tsdep.haugh_test(x, y, max_lag=m, **common),
        tsdep.koch_yang_test(x, y, max_lag=m, span=1, **common),
        tsdep.koch_yang_test(x, y, max_lag=m, span=m - 1, **common),
    ]
    return [result.logpvalue for result in results]


@cache
def simulate(alternative: int, errors: str, runs: int) -> Floats:
    """By run, bandwidth and test."""
    x, y = pairs(alternative, errors, runs, generator("hong", alternative, errors))
    return np.array([[log_pvalues(a, b, m) for m in BANDWIDTHS] for a, b in zip(x, y, strict=True)])


def rows(table: int, runs: int) -> list[tuple[str, list[Cell]]]:
    found = []
    for e, errors in enumerate(ERRORS):
        values = simulate(table, errors, runs)
        for t, test in enumerate(TESTS):
            cells = []
            for b in range(len(BANDWIDTHS)):
                printed = PRINTED[table, t, 6 * e + 2 * b :][:2]
                null = simulate(0, errors, runs)[:, b, t]
                cells += _two_cells(table, values[:, b, t], null, printed)
            found.append((f"{test}, {errors}", cells))
    return found


def _two_cells(table: int, values: Floats, null: Floats, printed: Floats) -> list[Cell]:
    runs = len(values)

    def rate(critical: Any) -> float:
        return 100 * float(np.mean(values <= critical))

    if table == 0:
        levels = zip((0.10, 0.05), printed, strict=True)
        return [Cell.percent(rate(np.log(level)), theirs, runs, RUNS) for level, theirs in levels]
    step = np.sqrt(0.05 * 0.95 / runs)
    low, middle, high = (rate(np.quantile(null, 0.05 + shift)) for shift in (-step, 0, step))
    return [
        Cell.percent(rate(np.log(0.05)), printed[0], runs, THEIR_POWER_RUNS),
        Cell.percent(middle, printed[1], runs, THEIR_POWER_RUNS, (high - low) / 2),
    ]


def run(quick: bool) -> None:
    for table in range(4):
        kinds = ("10%", "5%") if table == 0 else ("asymptotic", "empirical")
        title = "size" if table == 0 else f"power at 5% under alternative {table}"
        columns = [f"M = {m}, {kind}" for m in BANDWIDTHS for kind in kinds]
        print_cells(f"Table {table + 1}, {title}", columns, rows(table, 200 if quick else RUNS))
