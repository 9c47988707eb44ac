"""The lag windows, as Priestley (1981) defines them."""

import numpy as np


def _quadratic_spectral(z):
    a = 6 * np.pi * np.where(z == 0, 1.0, z) / 5
    return np.where(z == 0, 1.0, 3 * (np.sin(a) / a - np.cos(a)) / a**2)


def _parzen(z):
    z = np.abs(z)
    return np.where(z <= 0.5, 1 - 6 * z**2 + 6 * z**3, 2 * np.maximum(1 - z, 0) ** 3)


KERNELS = {
    "bartlett": lambda z: np.maximum(1 - np.abs(z), 0),
    "tukey": lambda z: np.where(np.abs(z) <= 1, (1 + np.cos(np.pi * z)) / 2, 0),
    "parzen": _parzen,
    "daniell": np.sinc,
    "quadratic_spectral": _quadratic_spectral,
    "truncated": lambda z: (np.abs(z) <= 1) * 1.0,
}


def integral_of_power(kernel, power):
    """The integral of K^power over the real line, by Gauss's rule on half-unit panels."""
    nodes, weights = np.polynomial.legendre.leggauss(24)

    def up_to(end):
        z = np.arange(0, end, 0.5)[:, None] + (nodes + 1) / 4
        return np.sum(KERNELS[kernel](z) ** power @ weights) / 2

    # Daniell's tail decays as 1 / end, which Richardson's extrapolation removes.
    return 2 * up_to(4000) - up_to(2000)
