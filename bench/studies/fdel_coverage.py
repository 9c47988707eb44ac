"""How often 95% empirical likelihood intervals hold the true value."""

import numpy as np

from bench.montecarlo import generator, print_table
from bench.studies._fdel_series import linear_process
from tsdep import ARFIMA, fdel

# The equations, and the process's d and autoregressive coefficient. One of them is the true value.
CASES = {
    "lag-1 autocorrelation, AR(0.5)": (fdel.autocorrelation(1), 0.0, 0.5),
    "lag-1 autocorrelation, AR(0.9)": (fdel.autocorrelation(1), 0.0, 0.9),
    "d = 0.1": (fdel.whittle_score(ARFIMA()), 0.1, 0.0),
    "d = 0.4": (fdel.whittle_score(ARFIMA()), 0.4, 0.0),
}
COLUMNS = [(n, method) for n in (128, 1024) for method in ("asymptotic", "simulated")]


def coverage(case: str, skewed: bool, n: int, calibration: str, runs: int) -> float:
    equations, d, ar = CASES[case]
    rng = generator("fdel coverage", case, skewed, n, calibration)
    covered = []
    for _ in range(runs):
        x = linear_process(n, rng, skewed=skewed, d=d, ar=ar)
        interval = fdel.fit(x, equations, calibration=calibration, draws=199, rng=rng).interval()
        covered.append(interval.lower <= d + ar <= interval.upper)
    return 100 * float(np.mean(covered))


def row(case: str, skewed: bool, quick: bool) -> list[str]:
    runs = {"asymptotic": 400 if quick else 10_000, "simulated": 100 if quick else 2000}
    cells = (f"{coverage(case, skewed, n, method, runs[method]):.1f}" for n, method in COLUMNS)
    return [case, "skewed" if skewed else "normal", *cells]


def run(quick: bool) -> None:
    print_table(
        ["percent covered", "errors", *(f"n = {n}, {method}" for n, method in COLUMNS)],
        [row(case, skewed, quick) for case in CASES for skewed in (False, True)],
    )
