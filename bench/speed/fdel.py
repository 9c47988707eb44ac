"""The empirical likelihood solver beside statsmodels', and a fit of d beside one FFT."""

import warnings

import numpy as np
import scipy.fft
from statsmodels.emplike.descriptive import DescStat

from bench.montecarlo import generator
from bench.timing import Call, compare, duration, extra_bytes, lengths, seconds
from tsdep import ARFIMA, ARMA, fdel, simulate


def solver_case(rows: int) -> None:
    z = generator("fdel", rows).exponential(size=(rows, 5)) - 1
    compare(
        f"solver, {rows:,} rows by 5",
        lambda: fdel.empirical_likelihood(z),
        "statsmodels",
        lambda: DescStat(z).mv_test_mean(np.zeros(5)),
        faster=5,
    )


def memory_interval(n: int) -> Call:
    x = simulate.arfima(n, d=0.3, rng=generator("fdel", n))
    return lambda: fdel.fit(x, fdel.whittle_score(ARFIMA())).conf_int()


def interval_case(n: int) -> None:
    x = generator("fdel", n).standard_normal(n)
    label = f"fit and interval for d, n = {n:,}"
    compare(label, memory_interval(n), "scipy.fft.rfft", lambda: scipy.fft.rfft(x), within=30)
    print(f"{label}: {extra_bytes(memory_interval, n) / n:.0f} bytes for each observation")


def simulation_cases(n: int) -> None:
    x = simulate.arfima(n, ar=[0.5], rng=generator("fdel", n))
    calls: dict[str, Call] = {
        "white noise": lambda: fdel.white_noise_test(x, draws=1999),
        "goodness of fit of AR(1)": lambda: fdel.goodness_of_fit(x, ARMA(1), draws=1999),
    }
    for label, call in calls.items():
        print(f"{label}, n = {n:,}, 1,999 draws: {duration(seconds(call))}")


def run(quick: bool) -> None:
    warnings.filterwarnings("ignore", "DescStat", FutureWarning)
    for rows in lengths(50_000, quick):
        solver_case(rows)
    for n in lengths(1_000_000, quick):
        interval_case(n)
    simulation_cases(512)
