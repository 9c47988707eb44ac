"""Size of the empirical likelihood tests of white noise and of goodness of fit."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bench.montecarlo import generator, print_table, size_cell
from bench.nulls import NULLS
from tsdep import ARFIMA, ARMA, fdel

Floats = NDArray[np.float64]

LENGTHS = (64, 256, 2048)
TESTS = ("white noise", "known spectrum", "model")
BATCHES = 10  # of 100 series, for each cell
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


def apply(test: str, null: str, x: Floats, **options: Any) -> fdel.RatioTest:
    if test == "white noise":
        return fdel.white_noise_test(x, **options)
    if test == "known spectrum":
        spectrum = functools.partial(true_spectrum, null)
        return fdel.goodness_of_fit(x, spectrum, **options)
    model = FILTERED[null][0] if null in FILTERED else ARMA()
    return fdel.goodness_of_fit(x, model, **options)


def outcomes(test: str, null: str, n: int, batch: int, **options: Any) -> Floats:
    """For each of 100 series, the p-value and whether the test warned of non-Gaussian data."""
    rng = generator("fdel", test, null, n, batch)
    if (test, null) == ("model", "seasonal AR"):
        options = {"draws": 19, "rng": rng}  # 13 parameters make draws slow; these resolve only 5%
    elif test != "white noise" and n > LENGTHS[0] and not options:
        options = {"draws": 99, "rng": rng}  # a quarter of the default's time; resolves 5% and 1%
    results = [apply(test, null, x, **options) for x in NULLS[null](100, n, rng)]
    return np.array([(r.pvalue, any("Gaussian" in w for w in r.warnings)) for r in results])


def cell(test: str, null: str, results: Floats) -> str:
    pvalues, warned = results.T
    rates = size_cell(pvalues)
    if (test, null) == ("model", "seasonal AR"):
        return rates.partition(" /")[0]
    if test != "white noise":
        rates = rates.rpartition(" /")[0] + " *" * rates.endswith("*")
    if test != "known spectrum" or null not in WHITE:
        return rates
    silent = np.mean((pvalues <= 0.05) & (warned == 0))
    return f"{rates} ({100 * warned.mean():.0f}, {100 * silent:.1f})"


def measure(test: str, null: str, n: int, batches: int, **options: Any) -> str:
    results = [outcomes(test, null, n, batch, **options) for batch in range(batches)]
    return cell(test, null, np.vstack(results))


def run(quick: bool) -> None:
    print("Percent rejected at 5% / 1%, and at 0.1% for white noise. In brackets: the percent that")
    print("drew a warning of non-Gaussian data, and the percent rejected at 5% without one.\n")
    lengths = LENGTHS[:1] if quick else LENGTHS
    for test in TESTS:
        table = [
            [null, *(measure(test, null, n, 1 if quick else BATCHES) for n in lengths)]
            for null in (WHITE if test == "white noise" else [*WHITE, *FILTERED])
        ]
        print_table([test, *(f"n = {n}" for n in lengths)], table)
