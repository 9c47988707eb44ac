"""Equations (2.3), (2.6), (4.2) and (5.1) of Gonçalves da Silva and Robinson, term by term."""

import itertools
import math

import numpy as np

from reference.memory import low_dft


def averaged_periodogram(a, b, m):
    return 2 * np.pi / len(a) * np.sum(low_dft(a, m)[1] * np.conj(low_dft(b, m)[1])).real


def nbls(y, x, power, m):
    """x has a column for each regressor."""
    columns = (x**power).T
    gram = [[averaged_periodogram(a, b, m) for b in columns] for a in columns]
    return np.linalg.solve(gram, [averaged_periodogram(a, y**power, m) for a in columns])


def instrumented(y, x, m):
    return averaged_periodogram(y**2, x * y, m) / averaged_periodogram(x**2, x * y, m)


def ols(y, x, power):
    return np.linalg.lstsq(np.c_[np.ones(len(y)), x**power], y**power)[0][1:]


def series_term(coefficients, correlation, q):
    """a_q, where coefficients[j][k] is the k-th Hermite coefficient of function j."""
    pairs = list(itertools.combinations(range(len(coefficients)), 2))
    total = 0.0
    for chosen in itertools.combinations_with_replacement(pairs, q):
        term = 1.0
        for pair in pairs:
            term *= correlation[pair] ** chosen.count(pair) / math.factorial(chosen.count(pair))
        for j, own in enumerate(coefficients):
            term *= own[sum(j in pair for pair in chosen)]
        total += term
    return total


def tail_bound(second_moments, ranks, correlation, q):
    """The bound on the sum of |a_i| over i >= q."""
    rows = np.abs(correlation - np.eye(len(ranks))).sum(axis=1)
    tau = rows.sum()
    factor = np.sqrt(np.prod(second_moments)) * np.prod(rows ** (np.array(ranks) / 2))
    return factor * tau ** (q - sum(ranks) / 2) / (1 - tau)


def isserlis(correlation, indices):
    """E of the product of the variables with these indices, as a sum over pairings."""
    if not indices:
        return 1.0
    first, *rest = indices
    return sum(
        correlation[first, other] * isserlis(correlation, rest[:k] + rest[k + 1 :])
        for k, other in enumerate(rest)
    )
