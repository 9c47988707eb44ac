"""Cross-moments against closed forms, on random correlation matrices."""

import functools
import itertools
from collections.abc import Callable

import numpy as np
from scipy import integrate, stats

from bench.montecarlo import generator, print_table
from tsdep import hermite
from tsdep._input.functions import RealFunction
from tsdep._options import Floats

# The functions, their correlations, and the true cross-moment.
Case = tuple[list[RealFunction], Floats, float]


def random_correlations(count: int, rng: np.random.Generator) -> Floats:
    upper = np.triu(rng.uniform(-1, 1, (count, count)), 1)
    scale = rng.uniform(0.01, 0.99) / (2 * np.abs(upper).sum())
    return np.asarray(np.eye(count) + scale * (upper + upper.T))


def pairings(matrix: Floats, indices: list[int]) -> float:
    if not indices:
        return 1.0
    first, *rest = indices
    terms = (
        matrix[first, j] * pairings(matrix, rest[:k] + rest[k + 1 :]) for k, j in enumerate(rest)
    )
    return float(sum(terms))


def isserlis(count: int, rng: np.random.Generator) -> Case:
    degrees, matrix = rng.integers(1, 3, count), random_correlations(count, rng)
    degrees[0] += degrees.sum() % 2
    functions: list[RealFunction] = [np.polynomial.Polynomial.basis(k) for k in degrees]
    return functions, matrix, pairings(matrix, np.repeat(np.arange(count), degrees).tolist())


def exponential(k: float, z: Floats) -> Floats:
    return np.exp(k * z)


def lognormal(count: int, rng: np.random.Generator) -> Case:
    ks, matrix = rng.uniform(-1.2, 1.2, count), random_correlations(count, rng)
    truth = float(np.exp(ks @ matrix @ ks / 2))
    return [functools.partial(exponential, k) for k in ks], matrix, truth


def orthant(count: int, rng: np.random.Generator) -> Case:
    """By the arcsine law up to three steps. Beyond, one common factor leaves a single integral."""
    functions: list[RealFunction] = [lambda z: z > 0] * count
    if count <= 3:
        matrix = random_correlations(count, rng)
        angles = sum(np.arcsin(matrix[pair]) for pair in itertools.combinations(range(count), 2))
        return functions, matrix, 0.5**count * (1 + 2 / np.pi * angles)
    loadings = rng.uniform(-1, 1, count) / np.sqrt(count * (count - 1))
    slopes = loadings / np.sqrt(1 - loadings**2)
    truth = integrate.quad(
        lambda z: stats.norm.cdf(slopes * z).prod() * stats.norm.pdf(z), -12, 12, epsabs=1e-14
    )[0]
    return functions, np.outer(loadings, loadings) + np.diag(1 - loadings**2), truth


def cell(make: Callable[[int, np.random.Generator], Case], count: int, runs: int) -> str:
    rng = generator("hermite", make.__name__, count)
    worst, uncovered = 0.0, 0
    for _ in range(runs):
        functions, matrix, truth = make(count, rng)
        full = hermite.cross_moment(functions, matrix)
        partial = hermite.cross_moment(functions, matrix, order=int(rng.integers(10)))
        worst = max(worst, abs(full.value - truth))
        for result in (full, partial):
            uncovered += abs(result.value - truth) > min(result.error_bound, result.tight_bound)
    return f"{worst:.0e} / {uncovered}"


def run(quick: bool) -> None:
    runs, counts = 10 if quick else 200, range(2, 6)
    print(f"Largest error in {runs} cases / bounds exceeded in those and {runs} partial sums\n")
    rows = [
        [make.__name__, *(cell(make, count, runs) for count in counts)]
        for make in (isserlis, lognormal, orthant)
    ]
    print_table(["closed form", *(f"{count} functions" for count in counts)], rows)
