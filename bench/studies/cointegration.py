"""The test of no cointegration, the rank, and the fully modified estimate."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

import tsdep
from bench.montecarlo import generator, print_table
from bench.studies._memory_series import fractional
from bench.studies.nbls import errors_with_memory
from tsdep import cointegration
from tsdep._options import Floats

LENGTHS = (256, 1024, 4096)
BATCH = 200
Pair = tuple[Floats, Floats]
Draw = Callable[[int, np.random.Generator], Pair]


def levels(d_x: float, d_u: float, slope: float = 0.0, correlation: float = 0.0) -> Draw:
    """y = slope x + u, where the innovations of x and u have this correlation."""

    def draw(n: int, rng: np.random.Generator) -> Pair:
        first, second = rng.standard_normal((2, BATCH, 2 * n))
        mixed = correlation * first + np.sqrt(1 - correlation**2) * second
        x, u = (
            np.array([tsdep.fractional_difference(row, -d)[n:] for row in shocks])
            for shocks, d in ((first, d_x), (mixed, d_u))
        )
        return slope * x + u, x

    return draw


def three_regressors(d_u: float) -> Draw:
    def draw(n: int, rng: np.random.Generator) -> Pair:
        x = np.stack([fractional(n, 0.4, BATCH, rng) for _ in range(3)], axis=2)
        return x.sum(axis=2) + fractional(n, d_u, BATCH, rng), x

    return draw


def returns(**model: Any) -> Draw:
    def draw(n: int, rng: np.random.Generator) -> Pair:
        sample = tsdep.simulate.factor_model(n, size=BATCH, rng=rng, **model)
        return sample.y, sample.x

    return draw


NULLS: dict[str, tuple[int, Draw]] = {
    "unrelated, d = 0.4": (1, levels(0.4, 0.4)),
    "unrelated, d = 0.4 and 0": (1, levels(0.4, 0)),
    "unrelated random walks": (1, levels(1, 1)),
    "unrelated, d = 1 and 0.3": (1, levels(1, 0.3)),
    "correlated 0.9, d = 0.4": (1, levels(0.4, 0.4, correlation=0.9)),
    "correlated 0.6, d = 0.7 and 0.4": (1, levels(0.7, 0.4, correlation=0.6)),
    "three regressors, all d = 0.4": (1, three_regressors(0.4)),
    "returns, unrelated": (2, returns(beta=0, x_volatility=0, y_d=0.4, y_volatility=None)),
    "returns, errors with the factor's d = 0.4": (2, returns(**errors_with_memory(0.4))),
    "the same, beta = 3": (2, returns(beta=3, **errors_with_memory(0.4))),
    "returns, no long memory": (2, returns(volatility=2**0.5)),
}
ALTERNATIVES: dict[str, tuple[int, Draw]] = {
    "d = 0.4, errors with d = 0": (1, levels(0.4, 0, 1, 0.6)),
    "random walks, errors with d = 0": (1, levels(1, 0, 1, 0.6)),
    "random walks, errors with d = 0.6": (1, levels(1, 0.6, 1)),
    "three regressors, d = 0.4, errors with d = 0": (1, three_regressors(0)),
    "returns, d = 0.4": (2, returns()),
    "returns, d = 0.3": (2, returns(d=0.3)),
    "returns, d = 0.4, errors with d = 0.2": (2, returns(**errors_with_memory(0.2))),
}
ENDOGENOUS = [(0.4, 0.0, 0.0), (0.4, 0.0, 0.6), (0.4, 0.2, 0.6), (1.0, 0.0, 0.6)]


def pairs(label: object, draw: Draw, n: int, runs: int) -> Iterator[Pair]:
    rng = generator("cointegration", label, n)
    for _ in range(runs // BATCH):
        yield from zip(*draw(n, rng), strict=True)


def findings(label: str, power: int, draw: Draw, n: int, runs: int) -> str:
    found = [
        (
            cointegration.test(y, x, power=power).rejects,
            cointegration.rank(np.column_stack([y, x]), power=power).rank == 1,
        )
        for y, x in pairs(label, draw, n, runs)
    ]
    return "{:.1f} / {:.0f}".format(*(100 * np.mean(found, axis=0)))


def accuracy(label: str, power: int, draw: Draw, runs: int) -> list[str]:
    estimates = []
    for y, x in pairs(label, draw, 1024, runs):
        plain, modified = (tsdep.nbls(y, x, power=power, method=m) for m in ("nbls", "modified"))
        estimates.append((plain.ols, plain.theta, modified.theta))
    errors = np.array(estimates).T - 1
    return [label, *(f"{e.mean():+.3f} / {np.sqrt(np.mean(e**2)):.3f}" for e in errors)]


def run(quick: bool) -> None:
    for cases, runs in ((NULLS, 200 if quick else 2000), (ALTERNATIVES, 200 if quick else 600)):
        print(f"Percentage of {runs:,} runs that reject at 5% / that give the rank 1\n")
        rows = [[k, *(findings(k, *case, n, runs) for n in LENGTHS)] for k, case in cases.items()]
        print_table(["series", *(f"n = {n}" for n in LENGTHS)], rows)

    runs = 200 if quick else 1000
    print(f"Bias / RMSE of a slope of 1 at n = 1024; {runs:,} runs\n")
    rows = [
        accuracy(
            f"d = {d_x:g}, errors with d = {d_u:g}, correlated {r:g}",
            1,
            levels(d_x, d_u, 1, r),
            runs,
        )
        for d_x, d_u, r in ENDOGENOUS
    ]
    rows.append(accuracy("squared returns, d = 0.4", 2, returns(), runs))
    print_table(["series", "OLS", "NBLS", "modified"], rows)
