"""The linear check of docs/report.md, on two series of shocks with no gaps."""

import numpy as np
from scipy import stats


def lag_squares(u, v, lags):
    n = len(u)
    circular = np.array([np.dot(np.roll(u, -k), v) for k in range(n)])
    bartlett = np.sum(circular**2) / n**2
    squares = []
    for lag in lags:
        a, b = (u[lag:], v[: n - lag]) if lag >= 0 else (u[:lag], v[-lag:])
        plain = np.dot(a, b) ** 2 / (bartlett * len(a))
        squares.append(plain * (len(a) + plain) / (len(a) + 3))
    return np.array(squares)


def statistic(u, v):
    bandwidth = int(3 * len(u) ** 0.2)
    lags = np.arange(1 - bandwidth, bandwidth)
    weights = (1 - np.abs(lags) / bandwidth) ** 2
    return np.dot(weights, lag_squares(u, v, lags) - 1) / np.sqrt(2 * np.sum(weights**2))


def single_lag_logpvalue(u, v):
    """The check's log p-value where one lag decides it, and that lag."""
    last = -(-len(u) // 8)
    lags = np.arange(-last, last + 1)
    shares = (2.0 + np.abs(lags)) ** -1.5
    bounds = stats.chi2.logsf(lag_squares(u, v, lags), 1) - np.log(0.5 * shares / shares.sum())
    return np.log(-np.expm1(-np.exp(bounds.min()))), lags[bounds.argmin()]
