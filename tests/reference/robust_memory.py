"""The robust estimates of memory and Qu's statistic, term by term."""

import numpy as np
from scipy import optimize

from reference.memory import exact_objective, low_dft, minimum, plain_objective


def contaminated_objective(d, rho, theta, frequencies, ordinates, n):
    g = frequencies ** (-2 * d) + rho + theta / (n * frequencies**2)
    return np.log(np.mean(ordinates / g)) + np.mean(np.log(g))


def contaminated_profile(x, m, noise, shifts):
    """The function of d that is left when rho and theta are at their best."""
    frequencies, w = low_dft(x, m)
    data = frequencies, np.abs(w) ** 2, len(x)

    def at(d):
        def objective(roots):
            return contaminated_objective(d, noise * roots[0] ** 2, shifts * roots[1] ** 2, *data)

        return optimize.minimize(objective, [1.0, 1.0], method="BFGS", tol=1e-9).fun

    return at


def slope_estimate(frequencies, ordinates):
    def objective(d):
        level = np.mean(frequencies ** (2 * d) * ordinates)
        return np.log(level) - 2 * d * np.mean(np.log(frequencies))

    return optimize.minimize_scalar(objective, bounds=(-1, 2.5), options={"xatol": 1e-10}).x


def tapered(x, m, taper):
    if taper == "hc":
        changes = np.diff(x)
        n = len(changes)
        bell = (1 - np.exp(2j * np.pi * (np.arange(1, n + 1) - 0.5) / n)) / 2
        frequencies, w = low_dft(bell * changes, m)
        return 1 + slope_estimate(frequencies + np.pi / n, np.abs(w) ** 2)
    n = len(x)
    t, half, box = np.arange(1, n + 1), np.ceil(n / 2), np.ones((n + 2) // 3)
    step, weights = {
        "bartlett": (2, 1 - np.abs(t - half) / half),
        "cosine": (3, (1 - np.cos(2 * np.pi * t / n)) / 2),
        "kolmogorov": (3, np.r_[np.convolve(np.convolve(box, box), box), 0, 0][:n]),
    }[taper]
    frequencies, w = low_dft(weights * (x - x.mean()), m)
    return slope_estimate(frequencies[step - 1 :: step], np.abs(w[step - 1 :: step]) ** 2)


def two_step_objective(d, x, m):
    weight = 1 if d <= 0.5 else 0 if d >= 0.75 else (1 + np.cos(4 * np.pi * d)) / 2
    return exact_objective(d, x - weight * x.mean() - (1 - weight) * x[0], m)


def qu_statistic(x, m, trim):
    frequencies, w = low_dft(x, m)
    z = frequencies ** (2 * minimum(plain_objective, x, m)) * np.abs(w) ** 2
    v = np.log(frequencies) - np.mean(np.log(frequencies))
    sums = [np.sum(v[:k] * (z[:k] / z.mean() - 1)) for k in range(int(trim * m), m + 1)]
    return np.max(np.abs(sums)) / np.sqrt(np.sum(v**2))
