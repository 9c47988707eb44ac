"""How often Qu's test rejects true memory, and shifts or trends that pass for it."""

from collections.abc import Callable

import numpy as np

import tsdep
from bench.montecarlo import generator, print_table
from bench.studies._memory_series import contaminated, fractional
from tsdep._options import Floats

LENGTHS = (256, 1024, 8192)
Draw = Callable[[int, int, np.random.Generator], Floats]

CASES: dict[str, Draw] = {
    "white noise": lambda n, runs, rng: fractional(n, 0, runs, rng),
    "d = 0.4": lambda n, runs, rng: fractional(n, 0.4, runs, rng),
    "d = 0.4, ar = 0.5": lambda n, runs, rng: fractional(n, 0.4, runs, rng, ar=0.5),
    "d = 0.2, ar = 0.8": lambda n, runs, rng: fractional(n, 0.2, runs, rng, ar=0.8),
    "d = 0.4, noise of variance 5": lambda n, runs, rng: contaminated(n, 0.4, 5, 0, runs, rng),
    "white noise, six shifts": lambda n, runs, rng: contaminated(n, 0, 0, 6, runs, rng),
    "d = 0.2, six shifts": lambda n, runs, rng: contaminated(n, 0.2, 0, 6, runs, rng),
    "white noise on a line that rises by 1": lambda n, runs, rng: (
        fractional(n, 0, runs, rng) + np.arange(n) / n
    ),
}


def cell(label: str, n: int, runs: int) -> str:
    batch = CASES[label](n, runs, generator("spurious memory", label, n))
    rejected = (
        [tsdep.spurious_memory_test(x, prewhiten=prewhiten).pvalue <= 0.05 for x in batch]
        for prewhiten in (True, False)
    )
    return " / ".join(f"{100 * np.mean(flags):.1f}" for flags in rejected)


def run(quick: bool) -> None:
    runs = 200 if quick else 1000
    print(f"Percentage of {runs:,} runs rejected at 5%, prewhitened / not\n")
    rows = [[label, *(cell(label, n, runs) for n in LENGTHS)] for label in CASES]
    print_table(["series", *(f"n = {n}" for n in LENGTHS)], rows)
