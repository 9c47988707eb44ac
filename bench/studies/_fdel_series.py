"""Linear processes with normal or skewed innovations of variance 1."""

import numpy as np
from numpy.typing import NDArray
from scipy import signal

from tsdep import simulate

Floats = NDArray[np.float64]


def linear_process(
    n: int, rng: np.random.Generator, *, skewed: bool, d: float = 0.0, ar: float = 0.0
) -> Floats:
    """ARFIMA(1, d, 0). With exponential innovations, long memory reaches back 8 n steps."""
    if not skewed:
        return simulate.arfima(n, d=d, ar=[ar], rng=rng)
    past = 8 * n if d else 500
    series = signal.lfilter([1], [1, -ar], rng.exponential(size=past + n) - 1)
    if not d:
        return np.asarray(series[past:])
    steps = np.arange(1, past + 1)
    weights = np.r_[1, np.cumprod((steps - 1 + d) / steps)]
    return np.asarray(signal.fftconvolve(series, weights, "valid"))
