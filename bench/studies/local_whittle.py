"""Bias of the local Whittle estimates, and coverage of their 95% intervals."""

import numpy as np

import tsdep
from bench.montecarlo import generator, print_table
from tsdep._options import Floats

CASES = [(-0.3, 0.0), (0.0, 0.0), (0.4, 0.0), (0.8, 0.0), (1.3, 0.0), (2.0, 0.0), (0.2, 0.5)]
LENGTHS = (256, 4096)


def draw(n: int, d: float, ar: float, runs: int) -> Floats:
    sums = round(d)
    rng = generator("local_whittle", n, d, ar)
    batch = tsdep.simulate.arfima(n, d=d - sums, ar=[ar], size=runs, rng=rng)
    for _ in range(sums):
        batch = np.cumsum(batch, axis=1)
    return batch


def cell(batch: Floats, d: float, exact: bool) -> str:
    fits = [tsdep.local_whittle(x, exact=exact) for x in batch]
    errors = np.array([fit.d for fit in fits]) - d
    own, limit = (
        100 * np.mean(np.abs(errors) <= 1.96 * stderr)
        for stderr in (fits[0].stderr, fits[0].asymptotic_stderr)
    )
    return f"{errors.mean():+.3f} / {own:.0f} / {limit:.0f}"


def run(quick: bool) -> None:
    runs = 100 if quick else 2000
    print(f"Bias / % covered with stderr / % covered with asymptotic_stderr; {runs:,} runs\n")
    rows = []
    for d, ar in CASES:
        row = [f"d = {d:g}" + (f", ar = {ar:g}" if ar else "")]
        for n in LENGTHS:
            batch = draw(n, d, ar, runs)
            row += [cell(batch, d, exact) for exact in (False, True)]
        rows.append(row)
    print_table(["", *(f"{form}, n = {n}" for n in LENGTHS for form in ("plain", "exact"))], rows)
