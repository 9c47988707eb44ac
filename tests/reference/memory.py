"""The local Whittle objectives, term by term."""

import numpy as np
from scipy import optimize


def low_dft(x, m):
    """w(lambda_j) for j = 1..m, by the defining sum."""
    n = len(x)
    frequencies = 2 * np.pi * np.arange(1, m + 1) / n
    waves = np.exp(1j * np.outer(frequencies, np.arange(1, n + 1)))
    return frequencies, waves @ x / np.sqrt(2 * np.pi * n)


def plain_objective(d, x, m):
    frequencies, w = low_dft(x, m)
    level = np.mean(frequencies ** (2 * d) * np.abs(w) ** 2)
    return np.log(level) - 2 * d * np.mean(np.log(frequencies))


def exact_objective(d, x, m):
    lags = np.arange(len(x))
    weights = np.cumprod(np.r_[1.0, (lags[:-1] - d) / lags[1:]])
    frequencies, w = low_dft(np.convolve(x, weights)[: len(x)], m)
    return np.log(np.mean(np.abs(w) ** 2)) - 2 * d * np.mean(np.log(frequencies))


def minimum(objective, x, m):
    grid = np.linspace(-1, 2.5, 71)
    best = grid[np.argmin([objective(d, x, m) for d in grid])]
    bounds = max(best - 0.05, -1), min(best + 0.05, 2.5)
    options = {"xatol": 1e-10}
    return optimize.minimize_scalar(objective, bounds=bounds, args=(x, m), options=options).x


def local_whittle(x, m, exact):
    if not exact:
        return minimum(plain_objective, x, m)
    demeaned = minimum(exact_objective, x - x.mean(), m)
    return demeaned if demeaned < 0.75 else minimum(exact_objective, x - x[0], m)
