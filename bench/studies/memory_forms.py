"""Accuracy of local_whittle with a trend, a taper, seasons or the bootstrap bandwidth."""

from typing import Any

import numpy as np

import tsdep
from bench.montecarlo import generator, print_table
from bench.studies._memory_series import fractional
from tsdep._options import Floats

LENGTHS = (1024, 8192)
# The options, then d, the autoregressive coefficient, and what is added.
CASES: list[tuple[dict[str, Any], float, float, str]] = [
    ({"detrend": 1}, 0.3, 0, "line"),
    ({"detrend": 3}, 0.3, 0, "line"),
    ({"taper": "hc"}, 1.2, 0, "line"),
    ({"taper": "bartlett"}, 1.2, 0, "line"),
    ({"taper": "cosine"}, 1.2, 0, ""),
    ({"taper": "kolmogorov"}, 1.2, 0, "line"),
    ({"exact": True, "taper": "hc", "detrend": 1}, 0.6, 0, "line"),
    ({"seasons": 91.3}, 0.3, 0, "season"),
    ({"seasons": "auto"}, 0.3, 0, "season"),
    ({"seasons": "auto"}, 0.3, 0, ""),
    *(
        (options, 0.3, ar, "")
        for ar in (0, 0.4, 0.7, 0.9)
        for options in ({}, {"bandwidth": "bootstrap"})
    ),
]


def added(kind: str, n: int) -> Floats:
    t = np.arange(n, dtype=float)
    if kind == "season":
        return np.asarray(2 * np.exp(np.sin(2 * np.pi * t / 91.3)))
    return t / 100 if kind == "line" else 0 * t


def cell(options: dict[str, Any], d: float, ar: float, kind: str, n: int, runs: int) -> str:
    batch = fractional(n, d, runs, generator("memory forms", d, ar, kind, n), ar) + added(kind, n)
    fits = [tsdep.local_whittle(x, **options) for x in batch]
    errors = np.array([fit.d for fit in fits]) - d
    covered = np.mean(np.abs(errors) <= 1.96 * np.array([fit.stderr for fit in fits]))
    return f"{errors.mean():+.3f} / {np.sqrt(np.mean(errors**2)):.3f} / {100 * covered:.0f}"


def run(quick: bool) -> None:
    runs = 100 if quick else 500
    print(f"Bias / RMSE / % covered; {runs:,} runs\n")
    rows = []
    for case in CASES:
        options, d, ar, kind = case
        series = f"d = {d:g}" + f", ar = {ar:g}" * (ar > 0) + f", a {kind}" * bool(kind)
        label = ", ".join(f"{name}={value!r}" for name, value in options.items()) or "none"
        rows.append([label, series, *(cell(*case, n, runs) for n in LENGTHS)])
    print_table(["options", "series", *(f"n = {n}" for n in LENGTHS)], rows)
