"""The test of no cointegration, the rank and the modified estimate, for stationary series."""

import numpy as np

from reference.memory import low_dft
from reference.robust_memory import slope_estimate


def memory(x, m):
    frequencies, w = low_dft(x, m)
    return slope_estimate(frequencies, np.abs(w) ** 2)


def contrast(frequencies, shared, residual):
    m = len(frequencies)
    common = np.mean([slope_estimate(frequencies, one) for one in (shared, residual)])
    a, b = (frequencies ** (2 * common) * one for one in (shared, residual))
    terms = (np.log(frequencies) - np.log(frequencies).mean()) * (b / b.mean() - a / a.mean())
    return terms.sum() / np.sqrt(np.sum(terms**2) * m / (m - 2))


def statistic_of_levels(y, x, m):
    """For series that are positively related, and have no peak in the band."""
    levelled = []
    for series in (y, x):
        frequencies, w = low_dft(series, m)
        w = w * frequencies ** memory(series, m)
        levelled.append(w / np.linalg.norm(w))
    first, second = levelled
    return contrast(frequencies, np.abs(first + second) ** 2, np.abs(first - second) ** 2)


def statistic_of_returns(y, x, m):
    y, x = ((one - one.mean()) / one.std() for one in (y, x))
    x = x * np.sign(x @ y)
    (frequencies, shared), (_, residual) = (low_dft(np.abs(z) ** 0.5, m) for z in (y + x, y - x))
    return contrast(frequencies, np.abs(shared) ** 2, np.abs(residual) ** 2)


def rank(data):
    n, p = data.shape
    m = int(n**0.65)
    frequencies = low_dft(data[:, 0], m)[0]
    w = np.array([low_dft(x, m)[1] * frequencies ** memory(x, int(n**0.75)) for x in data.T])
    g = (w @ w.conj().T).real
    eigenvalues = np.linalg.eigvalsh(g / np.sqrt(np.outer(np.diag(g), np.diag(g))))[::-1]
    criteria = [m**-0.3 * (p - u) - eigenvalues[: p - u].sum() for u in range(p)]
    return int(np.argmin(criteria)), eigenvalues


def modified(y, x):
    """`x` has a column for each regressor."""
    m0, m1, m2 = (int(len(y) ** exponent) for exponent in (0.4, 0.6, 0.8))
    frequencies, wy = low_dft(y, m2)
    wx = np.array([low_dft(column, m2)[1] for column in x.T])
    low, high = wx[:, :m0], wx[:, m0:]
    slopes = np.linalg.solve((low @ low.conj().T).real, (low @ wy[:m0].conj()).real)
    gaps = np.array([memory(column, m1) for column in x.T]) - memory(y - x @ slopes, m1)
    turned = np.exp(0.5j * np.outer(gaps, frequencies[m0:])) * high
    cross = (turned @ (wy - slopes @ wx)[m0:].conj()).real
    return slopes - (m0 / m2) ** gaps * np.linalg.solve((high @ high.conj().T).real, cross)
