"""OLS, NBLS and the instrumented estimate in the factor model, and the check for a memory gap."""

from collections.abc import Iterator
from typing import Any

import numpy as np

import tsdep
from bench.montecarlo import generator, print_table
from tsdep._options import Floats

Model = dict[str, Any]
BATCH = 100


def errors_with_memory(d: float) -> Model:
    return {"x_d": d, "x_volatility": None, "y_d": d, "y_volatility": None}


def errors_correlated(rho: float) -> Model:
    return {"shock_correlation": [[1, 0, 0], [0, 1, rho], [0, rho, 1]]}


ACCURACY: list[tuple[str, int, Model]] = [
    ("beta = 1", 512, {}),
    ("beta = 1", 2048, {}),
    ("beta = 1", 16384, {}),
    ("beta = 3", 2048, {"beta": 3}),
    ("beta = 0.5", 2048, {"beta": 0.5}),
    ("beta = 0.25", 2048, {"beta": 0.25}),
    ("beta = 1, d = 0.2", 2048, {"d": 0.2}),
    ("beta = 1, errors with d = 0.2", 2048, errors_with_memory(0.2)),
    ("beta = 0.5, errors correlated -0.5", 2048, {"beta": 0.5, **errors_correlated(-0.5)}),
    ("beta = 2, errors correlated 0.5", 2048, {"beta": 2, **errors_correlated(0.5)}),
]

GAPS: list[tuple[str, Model]] = [
    ("cointegrated, d = 0.4", {}),
    ("cointegrated, d = 0.3", {"d": 0.3}),
    ("cointegrated, d = 0.4, errors with d = 0.2", errors_with_memory(0.2)),
    ("not: errors with d = 0.4 too", errors_with_memory(0.4)),
    ("not: no long memory", {"volatility": 2**0.5}),
    ("not: unrelated series", {"beta": 0, "x_volatility": 0, "y_d": 0.4, "y_volatility": None}),
]


def pairs(label: str, n: int, model: Model, runs: int) -> Iterator[tuple[Floats, Floats]]:
    rng = generator("nbls", label, n)
    for _ in range(runs // BATCH):
        sample = tsdep.simulate.factor_model(n, size=BATCH, rng=rng, **model)
        yield from zip(sample.y, sample.x, strict=True)


def accuracy(label: str, n: int, model: Model, runs: int) -> list[str]:
    estimates = []
    for y, x in pairs(label, n, model, runs):
        fit = tsdep.nbls(y, x, power=2)
        estimates.append(
            (fit.ols, fit.theta, tsdep.nbls(y, x, power=2, method="instrumented").theta)
        )
    errors = np.array(estimates).T / model.get("beta", 1) ** 2 - 1
    return [label, str(n), *(f"{e.mean():+.2f} / {np.sqrt(np.mean(e**2)):.2f}" for e in errors)]


def gap_rate(label: str, n: int, model: Model, runs: int) -> str:
    found = [tsdep.nbls(y, x, power=2).has_memory_gap for y, x in pairs(label, n, model, runs)]
    return f"{100 * np.mean(found):.0f}"


def run(quick: bool) -> None:
    runs = 200 if quick else 5000
    print(f"Bias / RMSE as fractions of theta; d = 0.4 unless stated; {runs:,} runs\n")
    rows = [accuracy(*case, runs) for case in ACCURACY]
    print_table(["model", "n", "OLS", "NBLS", "instrumented"], rows)

    runs, lengths = 100 if quick else 2000, (512, 2048, 16384)
    print(f"Percentage of {runs:,} runs with has_memory_gap\n")
    rows = [[label, *(gap_rate(label, n, model, runs) for n in lengths)] for label, model in GAPS]
    print_table(["model", *(f"n = {n}" for n in lengths)], rows)
