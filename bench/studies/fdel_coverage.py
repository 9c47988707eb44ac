"""How often 95% empirical likelihood intervals hold the true value."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy import signal

from bench.montecarlo import generator, print_table
from bench.nulls import garch
from bench.studies._fdel_series import Floats, linear_process
from tsdep import ARFIMA, fdel

# The equations, and the process's d and autoregressive coefficient. One of them is the true value.
CASES = {
    "lag-1 autocorrelation, AR(0.5)": (fdel.autocorrelation(1), 0.0, 0.5),
    "lag-1 autocorrelation, AR(0.9)": (fdel.autocorrelation(1), 0.0, 0.9),
    "d = 0.1": (fdel.whittle_score(ARFIMA()), 0.1, 0.0),
    "d = 0.4": (fdel.whittle_score(ARFIMA()), 0.4, 0.0),
}
FORMS: dict[str, dict[str, Any]] = {
    "default": {},
    "tapered": {"taper": 0.5},
    "asymptotic": {"calibration": "asymptotic"},
    "simulated": {"calibration": "simulated"},
}
RUNS = {"default": 1000, "tapered": 500, "asymptotic": 4000, "simulated": 1000}
COLUMNS = [(n, form) for n in (128, 1024) for form in FORMS if (n, form) != (1024, "tapered")]
ROWS = [(case, errors) for case in CASES for errors in ("normal", "skewed")]
ROWS.append(("lag-1 autocorrelation, AR(0.5)", "GARCH"))


def series(
    runs: int, n: int, rng: np.random.Generator, errors: str, d: float, ar: float
) -> Iterable[Floats]:
    if errors == "GARCH":
        return np.asarray(signal.lfilter([1], [1, -ar], garch(runs, n + 100, rng))[:, 100:])
    return (linear_process(n, rng, skewed=errors == "skewed", d=d, ar=ar) for _ in range(runs))


def coverage(case: str, errors: str, n: int, form: str, runs: int) -> float:
    equations, d, ar = CASES[case]
    rng = generator("fdel coverage", case, errors, n, form)
    covered = []
    for x in series(runs, n, rng, errors, d, ar):
        interval = fdel.fit(x, equations, draws=99, rng=rng, **FORMS[form]).interval()
        covered.append(interval.lower <= d + ar <= interval.upper)
    return 100 * float(np.mean(covered))


def row(case: str, errors: str, quick: bool) -> list[str]:
    runs = {form: count // 10 if quick else count for form, count in RUNS.items()}
    cells = (f"{coverage(case, errors, n, form, runs[form]):.1f}" for n, form in COLUMNS)
    return [case, errors, *cells]


def run(quick: bool) -> None:
    print_table(
        ["percent covered", "errors", *(f"n = {n}, {form}" for n, form in COLUMNS)],
        [row(case, errors, quick) for case, errors in ROWS],
    )
