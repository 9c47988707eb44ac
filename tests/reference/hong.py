"""Hong's statistics and their relatives, with n-by-n matrices and plain sums."""

import numpy as np

from reference.kernels import KERNELS


def standardized(x):
    return (x - x.mean()) / x.std()


def ar_residuals(x, order):
    n = len(x)
    lags = [x[order - k : n - k] for k in range(1, order + 1)]
    regressors = np.column_stack([np.ones(n - order), *lags])
    return x[order:] - regressors @ np.linalg.lstsq(regressors, x[order:], rcond=None)[0]


def residual_pair(x, y, p, q):
    n = len(x) - max(p, q)
    return standardized(ar_residuals(x, p)[-n:]), standardized(ar_residuals(y, q)[-n:])


def overlap(n, lag):
    """The times of x and of y that meet at this lag."""
    return slice(max(lag, 0), n + min(lag, 0)), slice(max(-lag, 0), n - max(lag, 0))


def lags_of(last, direction="both"):
    lags = np.arange(-last, last + 1)
    return lags[{"both": lags == lags, "x_leads": lags < 0, "y_leads": lags > 0}[direction]]


def gram(u, moment, weight="gaussian", scale=1.0):
    if moment > 0:
        return np.outer(u**moment, u**moment)
    half_square = (scale * np.subtract.outer(u, u)) ** 2 / 2
    # g - 1 has the same double centring as g, and keeps its digits when the scale is small.
    return np.expm1(-half_square) if weight == "gaussian" else -half_square / (1 + half_square)


def centred(matrix):
    return matrix - matrix.mean(0) - matrix.mean(1)[:, None] + matrix.mean()


def distance(h, g, lag):
    rows, columns = overlap(len(h), lag)
    return np.mean(centred(h[rows, rows]) * centred(g[columns, columns]))


def ecf(u, v, bandwidth, *, moments=(0, 0), kernel="bartlett", direction="both", **weighting):
    n = len(u)
    h, g = gram(u, moments[0], **weighting), gram(v, moments[1], **weighting)
    c = np.trace(centred(h)) * np.trace(centred(g)) / n**2
    d = np.mean(centred(h) ** 2) * np.mean(centred(g) ** 2)
    lags = lags_of(n - 1, direction)
    k = KERNELS[kernel](lags / bandwidth)
    terms = [
        w**2 * ((n - abs(j)) * distance(h, g, j) - c) for j, w in zip(lags, k, strict=True) if w
    ]
    return sum(terms) / np.sqrt(2 * d * np.sum(k[np.abs(lags) < n - 1] ** 4))


def ecf_by_quadrature(u, v, bandwidth, nodes, weights):
    """C(0, 0) from the paper's integrals of characteristic functions, with Bartlett's kernel."""
    n = len(u)
    a, b = np.exp(1j * np.outer(u, nodes)), np.exp(1j * np.outer(v, nodes))
    c = d = 1.0
    for waves in (a, b):
        phi = waves.mean(0)
        c *= weights @ (1 - np.abs(phi) ** 2)
        d *= weights @ np.abs(waves.T @ waves / n - np.outer(phi, phi)) ** 2 @ weights
    lags = lags_of(bandwidth)
    k = KERNELS["bartlett"](lags / bandwidth)
    total = 0.0
    for j, w in zip(lags, k, strict=True):
        rows, columns = overlap(n, j)
        gap = a[rows].T @ b[columns] / (n - abs(j)) - np.outer(a[rows].mean(0), b[columns].mean(0))
        total += w**2 * ((n - abs(j)) * (weights @ np.abs(gap) ** 2 @ weights) - c)
    return total / np.sqrt(2 * d * np.sum(k**4))


def correlations(u, v, lags):
    n = len(u)
    return np.array([u[rows] @ v[columns] / n for rows, columns in (overlap(n, j) for j in lags)])


def hong(u, v, bandwidth, kernel="bartlett", direction="both"):
    n = len(u)
    lags = lags_of(n - 1, direction)
    k, share = KERNELS[kernel](lags / bandwidth), 1 - np.abs(lags) / n
    d = np.sum(share * (1 - (np.abs(lags) + 1) / n) * k**4)
    return (n * k**2 @ correlations(u, v, lags) ** 2 - share @ k**2) / np.sqrt(2 * d)


def haugh(u, v, max_lag, modified, direction="both"):
    n, lags = len(u), lags_of(max_lag, direction)
    return n * np.sum(correlations(u, v, lags) ** 2 * (n / (n - np.abs(lags)) if modified else 1))


def window_matrix(max_lag, span):
    size = 2 * max_lag + 1
    return sum(np.eye(size - span, size, k) for k in range(span + 1))


def koch_yang(u, v, max_lag, span):
    sums = window_matrix(max_lag, span) @ correlations(u, v, lags_of(max_lag))
    return len(u) * sums @ sums


def shift_pvalue(h, g, statistic_of_energies):
    """The rank among circular shifts, given the Gram matrices and a function of the n energies."""
    h, g = centred(h), centred(g)
    n = len(h)
    energies = np.array([np.sum(np.roll(h, (-j, -j), (0, 1)) * g) for j in range(n)])
    sums = np.array([statistic_of_energies(np.roll(energies, -shift)) for shift in range(n)])
    return np.mean(sums >= sums[0] * (1 - 1e-12))
