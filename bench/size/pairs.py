"""The pair tests on two independent draws of each null process."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

import tsdep
from bench.montecarlo import generator, print_table, size_cell
from bench.nulls import NULLS

Test = Callable[..., tsdep.PairTestResult]

TESTS: dict[str, Test] = {
    "spectral": tsdep.spectral_test,
    "C(0,0)": tsdep.ecf_test,
    "C(2,2)": partial(tsdep.ecf_test, moments=(2, 2)),
    "Hong": tsdep.hong_test,
    "Haugh": tsdep.haugh_test,
    "Koch-Yang": tsdep.koch_yang_test,
}


def pvalues(test: Test, null: str, n: int, runs: int) -> NDArray[np.float64]:
    x, y = NULLS[null](2 * runs, n, generator("size", null, n)).reshape(2, runs, n)
    return np.array([test(a, b).pvalue for a, b in zip(x, y, strict=True)])


def print_sizes(tests: dict[str, Test], nulls: list[str], n: int, runs: int) -> None:
    print(f"n = {n}, {runs} runs: percent rejected at 5% / 1% / 0.1%; * is over 6.5 or 1.8\n")
    rows = [
        [null, *(size_cell(pvalues(test, null, n, runs)) for test in tests.values())]
        for null in nulls
    ]
    print_table(["", *tests], rows)


def run(quick: bool) -> None:
    for n in (64, 256, 2048):
        print_sizes(TESTS, list(NULLS), n, 500 if quick else 10_000)
