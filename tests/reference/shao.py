"""Shao's statistic as the paper's double sum, and Whittle's objectives."""

import numpy as np

from reference.kernels import KERNELS, integral_of_power


def fourier_transform(x, frequencies):
    t = np.arange(1, len(x) + 1)
    return np.exp(1j * np.outer(frequencies, t)) @ x / np.sqrt(2 * np.pi * len(x))


def statistic(x, y, spectrum_x, spectrum_y, kernel, bandwidth):
    n = len(x)
    every = 2 * np.pi * np.arange(n) / n
    frequencies = every[1:]
    folded = np.minimum(frequencies, 2 * np.pi - frequencies)
    u = fourier_transform(x, frequencies) / np.sqrt(spectrum_x(folded))
    v = fourier_transform(y, frequencies) / np.sqrt(spectrum_y(folded))
    lags = np.arange(1 - n, n)
    window = np.exp(-1j * np.outer(every, lags)) @ KERNELS[kernel](lags / bandwidth) / (2 * np.pi)
    at_gaps = window[(np.arange(n)[:, None] - np.arange(1, n)) % n]

    def smoothed(a, b):
        return 2 * np.pi / n * at_gaps @ (a * b.conj())

    numerator = 4 * np.pi**2 / n * np.sum(np.abs(smoothed(u, v)) ** 2)
    t_n = numerator / np.prod([2 * np.pi / n * smoothed(w, w).sum().real for w in (u, v)])
    mean = bandwidth * integral_of_power(kernel, 2)
    return (n * t_n - mean) / np.sqrt(2 * bandwidth * integral_of_power(kernel, 4))


def arfima_shape(frequencies, d=0.0, ar=(), ma=()):
    z = np.exp(1j * np.asarray(frequencies))
    phi = 1 - sum(a * z ** (k + 1) for k, a in enumerate(ar))
    theta = 1 + sum(m * z ** (k + 1) for k, m in enumerate(ma))
    return np.abs(2 * np.sin(frequencies / 2)) ** (-2 * d) * np.abs(theta / phi) ** 2


def fgn_shape(frequencies, hurst):
    from scipy import special

    s, share = 2 * hurst + 1, frequencies / (2 * np.pi)
    aliases = (special.zeta(s, share) + special.zeta(s, 1 - share)) / (2 * np.pi) ** s
    return np.sin(np.pi * hurst) * special.gamma(s) * 4 * np.sin(frequencies / 2) ** 2 * aliases


def interior_periodogram(x):
    n = len(x)
    j = np.arange(1, (n - 1) // 2 + 1)
    return 2 * np.pi * j / n, np.abs(np.fft.rfft(x)[j]) ** 2 / (2 * np.pi * n)


def whittle_objective(ordinates, shape, objective="whittle"):
    return np.log(np.mean(ordinates / shape)) + (objective == "whittle") * np.mean(np.log(shape))
