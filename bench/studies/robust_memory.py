"""Bias and coverage of the local Whittle estimate with noise and level shifts allowed for."""

import numpy as np

import tsdep
from bench.montecarlo import generator, print_table
from bench.studies._memory_series import contaminated

LENGTHS = (1024, 8192)
# d, the variance of the noise, and the number of shifts; then noise= and shifts=.
CASES = [
    *((d, noise, 0, True, False) for noise in (0, 1, 5) for d in (0.2, 0.4, 0.7)),
    *((d, 0, shifts, False, True) for shifts in (0, 6) for d in (0.0, 0.2, 0.4, 0.7)),
    *((d, noise, 6, True, True) for noise in (1, 5) for d in (0.0, 0.2, 0.4)),
]


def cells(n: int, d: float, noise: float, shifts: int, runs: int, **form: bool) -> list[str]:
    rng = generator("robust memory", n, d, noise, shifts, *form.values())
    batch = contaminated(n, d, noise, shifts, runs, rng)
    plain = [tsdep.local_whittle(x) for x in batch]
    fits = [
        tsdep.local_whittle(x, noise=form["with_noise"], shifts=form["with_shifts"]) for x in batch
    ]
    lower, upper = np.transpose([fit.conf_int() for fit in fits])
    warned = np.mean([any("flattens" in warning for warning in fit.warnings) for fit in plain])
    return [
        f"{np.mean([fit.d for fit in plain]) - d:+.2f} / {100 * warned:.0f}",
        f"{np.mean([fit.d for fit in fits]) - d:+.3f} / "
        f"{100 * np.mean((lower <= d) & (d <= upper)):.1f} / {np.median(upper - lower):.2f}",
    ]


def run(quick: bool) -> None:
    runs = 200 if quick else 1000
    print(f"Plain: bias / % warned. Robust: bias / % covered / median width. {runs:,} runs\n")
    rows = []
    for d, noise, shifts, with_noise, with_shifts in CASES:
        allowed = "both" if with_noise and with_shifts else "noise" if with_noise else "shifts"
        row = [allowed, f"{d:g}", str(noise), str(shifts)]
        for n in LENGTHS:
            row += cells(n, d, noise, shifts, runs, with_noise=with_noise, with_shifts=with_shifts)
        rows.append(row)
    columns = [f"{form}, n = {n}" for n in LENGTHS for form in ("plain", "robust")]
    print_table(["allows for", "d", "noise", "shifts", *columns], rows)
