"""Size of the empirical likelihood tests of white noise and of goodness of fit."""

import functools
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from bench.montecarlo import generator, print_table, size_cell
from bench.nulls import NULLS
from tsdep import ARFIMA, ARMA, fdel

Floats = NDArray[np.float64]

LENGTHS = (64, 256, 2048)
# The variance of each process that is white noise. That of the last is E exp(h).
WHITE = {
    "normal": 1.0,
    "exponential": 1.0,
    "t(3)": 3.0,
    "counts": 1.0,
    "GARCH": 1.0,
    "long-memory volatility": float(np.exp(2.0701 / 2)),
}
# The model of each of the others, and its squared gain as a function of exp(-i l).
FILTERED: dict[str, tuple[ARMA | ARFIMA, Callable[[NDArray[np.complex128]], Floats]]] = {
    "AR(0.9)": (ARMA(1), lambda z: np.abs(1 - 0.9 * z) ** -2),
    "MA(0.5)": (ARMA(0, 1), lambda z: np.abs(1 + 0.5 * z) ** 2),
    "seasonal AR": (ARMA(12), lambda z: np.abs(1 - 0.6 * z**12) ** -2),
    "d = 0.4": (ARFIMA(), lambda z: np.abs(1 - z) ** -0.8),
    "d = -0.4": (ARFIMA(), lambda z: np.abs(1 - z) ** 0.8),
}


def true_spectrum(null: str, freq: Floats) -> Floats:
    gain = FILTERED[null][1](np.exp(-1j * freq)) if null in FILTERED else WHITE[null] + 0 * freq
    return gain / (2 * np.pi)


def apply(test: str, null: str, x: Floats, calibration: str = "auto") -> fdel.RatioTest:
    if test == "white noise":
        return fdel.white_noise_test(x, calibration=calibration)
    if test == "known spectrum":
        spectrum = functools.partial(true_spectrum, null)
        return fdel.goodness_of_fit(x, spectrum, calibration=calibration)
    model = FILTERED[null][0] if null in FILTERED else ARMA()
    return fdel.goodness_of_fit(x, model, calibration=calibration)


def outcomes(test: str, null: str, n: int, batch: int, calibration: str = "auto") -> Floats:
    """For each of 100 series, the p-value and whether the test warned of non-Gaussian data."""
    rows = NULLS[null](100, n, generator("fdel", test, null, n, batch))
    results = [apply(test, null, x, calibration) for x in rows]
    return np.array([(r.pvalue, any("Gaussian" in w for w in r.warnings)) for r in results])


def cell(test: str, null: str, results: Floats) -> str:
    pvalues, warned = results.T
    if test == "white noise" or null not in WHITE:
        return size_cell(pvalues)
    silent = np.mean((pvalues <= 0.05) & (warned == 0))
    return f"{size_cell(pvalues)} ({100 * warned.mean():.0f}, {100 * silent:.1f})"


def batches(test: str, null: str) -> int:
    if test != "model":
        return 20
    return 5 if null == "seasonal AR" else 10


def run(quick: bool) -> None:
    print("Percent rejected at 5% / 1% / 0.1%. In brackets: the percent that drew a warning of")
    print("non-Gaussian data, and the percent rejected at 5% without one.\n")
    lengths = LENGTHS[:1] if quick else LENGTHS
    for test in ("white noise", "known spectrum", "model"):
        table = []
        for null in WHITE if test == "white noise" else [*WHITE, *FILTERED]:
            count = 1 if quick else batches(test, null)
            results = [[outcomes(test, null, n, b) for b in range(count)] for n in lengths]
            table.append([null, *(cell(test, null, np.vstack(parts)) for parts in results)])
        print_table([test, *(f"n = {n}" for n in lengths)], table)
