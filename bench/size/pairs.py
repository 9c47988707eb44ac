"""The pair tests on independent draws of each null process, alike and mixed."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

import tsdep
from bench.montecarlo import generator, print_table, size_cell
from bench.nulls import HELD_OUT, NULLS, variance_cycle
from tsdep._screen.result import Test

PROCESSES = NULLS | {"shared variance cycle": variance_cycle} | HELD_OUT
MIXED = ["GARCH with normal", "GARCH with t(3)", "d = 0.4 with exponential", "counts with GARCH"]
# Pairs come from panels of this many series, which spreads the cost of preparing each.
_PANEL = 32


class Method(NamedTuple):
    name: Test
    options: dict[str, Any]

    def __call__(self, x: NDArray[Any], y: NDArray[Any], **more: Any) -> tsdep.PairTestResult:
        result: tsdep.PairTestResult
        result = getattr(tsdep, f"{self.name}_test")(x, y, **self.options, **more)
        return result


TESTS = {
    "spectral": Method("spectral", {}),
    "C(0,0)": Method("ecf", {}),
    "C(2,2)": Method("ecf", {"moments": (2, 2)}),
    "Hong": Method("hong", {}),
    "Haugh": Method("haugh", {}),
    "Koch-Yang": Method("koch_yang", {}),
}


def pvalues(test: Method, null: str, n: int, pairs: int) -> NDArray[np.float64]:
    """Of at least this many pairs. `null` is one process, or two joined by " with "."""
    rng = generator("size", null, n)
    found: list[NDArray[np.float64]] = []
    while sum(map(len, found)) < pairs:
        kinds = null.split(" with ")
        x, *y = (PROCESSES[kind](_PANEL // len(kinds), n, rng).T for kind in kinds)
        against = y[0] if y else None
        p = tsdep.screen(x, test=test.name, against=against, progress=False, **test.options).pvalue
        found.append(p.ravel() if y else p[np.triu_indices(_PANEL, 1)])
    return np.concatenate(found)


def print_sizes(tests: dict[str, Method], nulls: list[str], n: int, pairs: int) -> None:
    print(f"n = {n}, {pairs} pairs: percent rejected at 5% / 1% / 0.1%; * is over 6.5 or 1.8\n")
    rows = [
        [null, *(size_cell(pvalues(test, null, n, pairs)) for test in tests.values())]
        for null in nulls
    ]
    print_table(["", *tests], rows)


def run(quick: bool) -> None:
    for n, pairs in ((64, 5000), (256, 5000), (2048, 2400)):
        print_sizes(TESTS, [*PROCESSES, *MIXED], n, 500 if quick else pairs)
