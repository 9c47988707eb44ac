"""Long memory, and the noise and shifts that disguise it."""

import numpy as np

import tsdep
from tsdep._options import Floats


def fractional(n: int, d: float, runs: int, rng: np.random.Generator, ar: float = 0.0) -> Floats:
    """Gaussian ARFIMA(1, d, 0) with innovations of variance 1, summed from zero if d >= 1/2."""
    sums = int(d + 0.5)
    batch = tsdep.simulate.arfima(n, d=d - sums, ar=[ar], size=runs, rng=rng)
    for _ in range(sums):
        batch = np.cumsum(batch, axis=1)
    return batch


def level_shifts(n: int, runs: int, rng: np.random.Generator, count: int = 6) -> Floats:
    """A level that takes this many standard normal steps, at random times."""
    steps = np.zeros((runs, n))
    times = rng.integers(n, size=(runs, count))
    np.add.at(steps, (np.arange(runs)[:, None], times), rng.standard_normal((runs, count)))
    return np.cumsum(steps, axis=1)


def contaminated(
    n: int, d: float, noise: float, shifts: int, runs: int, rng: np.random.Generator
) -> Floats:
    """With white noise of this variance, shaped as the logarithm of a squared normal."""
    batch = fractional(n, d, runs, rng)
    if noise:
        batch += np.log(rng.standard_normal((runs, n)) ** 2) * np.sqrt(2 * noise) / np.pi
    return batch + level_shifts(n, runs, rng, shifts)
