"""Nordman and Lahiri's ratios, from the primal problem (13) as it is printed."""

import numpy as np
from scipy import linalg, optimize


def ordinates(x):
    n = len(x)
    freq = 2 * np.pi * np.arange(1, (n - 1) // 2 + 1) / n
    transform = np.exp(-1j * np.outer(freq, np.arange(1, n + 1))) @ x
    return freq, np.abs(transform) ** 2 / (2 * np.pi * n)


def primal(values, target=0.0):
    """log R and the w that maximise prod(w), subject to sum(w) = pi and w @ values = target."""
    count = len(values)
    values = values.reshape(count, -1)
    constraints = np.vstack([np.ones(count), values.T])
    sides = np.r_[np.pi, np.broadcast_to(target, values.shape[1])]
    # Start from the solution whose least weight is largest.
    inner = optimize.linprog(
        np.r_[np.zeros(count), -1],
        A_ub=np.column_stack([-np.eye(count), np.ones(count)]),
        b_ub=np.zeros(count),
        A_eq=np.column_stack([constraints, np.zeros(len(sides))]),
        b_eq=sides,
    )
    if not inner.success or inner.x[-1] < 1e-12:
        return -np.inf, None
    w, free = inner.x[:-1], linalg.null_space(constraints)
    for _ in range(2000):
        move = free @ np.linalg.lstsq(free / w[:, None], np.ones(count), rcond=None)[0]
        decrement = np.linalg.norm(move / w)
        w = w + move / (1 + decrement)
        if decrement < 1e-9:
            return np.sum(np.log(w * count / np.pi)), w
    raise AssertionError("the primal problem did not converge")


def plain_ratio(x, function, target=0.0):
    freq, periodogram = ordinates(x)
    return -4 * primal(function(freq).reshape(len(freq), -1) * periodogram[:, None], target)[0]


def density_ratio(x, function, density, squared=False):
    freq, periodogram = ordinates(x)
    f = density(freq)
    values = function(freq).reshape(len(freq), -1) * (periodogram - f)[:, None]
    if squared:
        values = np.column_stack([periodogram**2 / (2 * f**2) - 1, values])
    return -2 * primal(values)[0]


def arfima_density(freq, sigma2=1.0, d=0.0, ar=0.0, ma=0.0):
    z = np.exp(1j * freq)
    return (
        sigma2 / (2 * np.pi) * np.abs(1 - z) ** (-2 * d) * np.abs((1 + ma * z) / (1 - ar * z)) ** 2
    )


def inverse_slopes(density, theta, freq):
    """The derivatives of 1 / density(theta, freq), a column for each parameter."""
    steps = 1e-5 * np.eye(len(theta))
    return np.column_stack(
        [(1 / density(theta + h, freq) - 1 / density(theta - h, freq)) / 2e-5 for h in steps]
    )
