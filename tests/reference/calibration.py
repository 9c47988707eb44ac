"""The null laws of docs/calibration.md, with plain sums, whole matrices and a root finder."""

import numpy as np
from scipy import optimize, stats

from reference.hong import overlap

POWERS = np.arange(1, 5)


def lag_sums(u, v, lags, circular=False):
    if circular:
        return np.array([np.roll(u, -lag) @ v for lag in lags])
    return np.array([u[i] @ v[j] for i, j in (overlap(len(u), lag) for lag in lags)])


def log_tail(sums, x):
    """Of a scaled chi-square plus a normal variable with these power sums."""
    scale = max(sums[3] / sums[2], sums[2] / sums[1])
    degrees = sums[2] / scale**3
    normal = 2 * (sums[1] - degrees * scale**2)
    centre = sums[0] - degrees * scale

    def slope(s):
        return centre + normal * s + degrees * scale / (1 - 2 * scale * s)

    s = optimize.brentq(lambda s: slope(s) - x, -1e6 / scale, (0.5 - 1e-12) / scale, xtol=1e-15)
    generating = centre * s + normal * s**2 / 2 - degrees / 2 * np.log1p(-2 * scale * s)
    r = np.sign(s) * np.sqrt(2 * (s * x - generating))
    u = s * np.sqrt(normal + 2 * degrees * (scale / (1 - 2 * scale * s)) ** 2)
    return stats.norm.logsf(r + np.log(u / r) / r)


def studentized_sums(u, v, lags, weights, circular=False):
    mean = weights * lag_sums(u**2, v**2, lags, circular) / len(u)
    fixed = weights * np.sqrt(lag_sums(u**4, v**4, lags, circular)) / len(u)
    return np.array([np.sum((mean - fixed) ** (m - 1) * (mean + (m - 1) * fixed)) for m in POWERS])


def eigenvalue_sums(matrix):
    return np.sum(np.linalg.eigvalsh(matrix) ** POWERS[:, None], axis=1)


def with_fixed_part(sums, loss):
    fixed = np.sqrt(loss)
    return sums * (1 - fixed) ** (POWERS - 1) * (1 + (POWERS - 1) * fixed)


def windows(count, span):
    """A row for each window, with 1 at its lags."""
    return sum(np.eye(count - span, count, k) for k in range(span + 1))


def slow_skewness(u, v):
    n = len(u)

    def of_blocks(x, size):
        return stats.skew(sum(np.roll(x, k) for k in range(size)))

    sizes = [size for size in 2 ** np.arange(2, 30) if 8 * size <= n]
    return max(abs(of_blocks(u, size) * of_blocks(v, size)) * np.sqrt(size / n) for size in sizes)


def profile(x):
    """The autocorrelations of a series within 3 standard deviations: 28 lags, then octaves."""
    n = len(x)
    lags, scores = list(range(1, 29)), list(lag_sums(x, x, range(1, 29)))
    for block in (size for size in 2 ** np.arange(3, 30) if 16 * size <= n):
        sums = x[: n // block * block].reshape(-1, block).sum(axis=1)
        lags.append(11 * block // 2)
        scores.append(lag_sums(sums, sums, range(4, 8)).sum() / np.sqrt(4 * block))
    shares = np.array(lags) / n
    return shares, np.array(scores) / n * np.sqrt(2 / (1 - shares))


def unjoined_level(u, v):
    (shares, first), (_, second) = profile(u), profile(v)
    lost = shares @ (first * second)
    return 1 + max(0, lost) / max(1, 1 + first @ second - lost)


def bartlett_log_pvalue(u, v, lags, weights, total, span=0):
    """For two series that are close to normal, and that share no cycle."""
    n = len(u)
    own = [lag_sums(x, x, range(n), circular=True) / n for x in (u, v)]
    by_gap = np.array([np.roll(own[0], -gap) @ own[1] for gap in range(len(lags))])
    roots = np.sqrt(weights * (1 - np.abs(lags) / n))
    summed = windows(len(lags), span) * roots
    matrix = summed @ by_gap[np.abs(np.subtract.outer(lags, lags))] @ summed.T
    sums = eigenvalue_sums(matrix)
    kurtosis = max(0, stats.kurtosis(u) * stats.kurtosis(v) / n)
    sums[1] += kurtosis / 2 * np.sum((np.diag(matrix) / by_gap[0]) ** 2)

    power = np.abs(np.fft.fft(u) * np.fft.fft(v)) ** 2
    frequencies = 2 * np.pi * np.fft.fftfreq(n)
    spread = np.cov(lags, aweights=weights, ddof=0)
    together = np.maximum(0, 1 - 2 * spread * frequencies**2)
    given = np.sum((1 + together**2 / 2) * power**2) / power.sum() ** 2
    sums = with_fixed_part(sums, min(0.5, given * sums[0] ** 2 / sums[1]))
    total /= unjoined_level(u, v)
    if total <= sums[0]:
        return log_tail(sums, total)

    largest = sums[3] / sums[2]
    z = np.sqrt(1 + (total - sums[0]) / largest)
    tails = []
    for skewness in 0.75 * slow_skewness(u, v) * np.array([1, -1]):
        normal = 1 + 6 / skewness * (np.cbrt(1 + skewness * z / 2) - np.cbrt(1 + skewness / 2))
        stretched = largest * (z / normal) ** 2
        tails.append(log_tail(sums + stretched**POWERS - largest**POWERS, total))
    return np.logaddexp(*tails) - np.log(2)
