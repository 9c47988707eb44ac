"""Exact simulation of stationary Gaussian series, by Davies and Harte's method."""

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
from tsdep._options import Floats, Rng, real_number, real_numbers, seed_from, whole_number


@documented
def arfima(
    n: int,
    *,
    d: float = 0.0,
    ar: ArrayLike = (),
    ma: ArrayLike = (),
    size: int | None = None,
    rng: Rng = None,
) -> Floats:
    """Draw a stationary Gaussian ARFIMA series, exactly. The defaults give white noise.

    With B the lag operator and standard normal e::

        (1 - ar1 B - ...)(1 - B)^d x = (1 + ma1 B + ...) e

    Parameters
    ----------
    $argument.length
    d : float, default 0.0
        The memory, between -1/2 and 1/2. For a larger one, draw d - 1 and take cumulative sums.
    ar : array_like, optional
        The autoregressive coefficients, from lag 1. They must be stationary.
    ma : array_like, optional
        The moving-average coefficients, from lag 1.
    $argument.batch

    Returns
    -------
    $field.batch

    Raises
    ------
    $warning.simulation

    References
    ----------
    $paper.davies_harte
    $paper.hosking

    Examples
    --------
    >>> from tsdep import simulate
    >>> batch = simulate.arfima(500, d=0.3, ar=[-0.4], size=3, rng=0)
    >>> batch.shape
    (3, 500)
    >>> batch[0, :3].round(2).tolist()
    [-0.5, -0.16, -0.78]
    """
    model = real_number("d", d), real_numbers("ar", ar), real_numbers("ma", ma)
    batch = _core.simulate_arfima(length(n), *model, rows(size), seed_from(rng))
    return unbatched(batch, size)


@documented
def fgn(n: int, *, hurst: float = 0.5, size: int | None = None, rng: Rng = None) -> Floats:
    """Draw fractional Gaussian noise with variance 1, exactly.

    Parameters
    ----------
    $argument.length
    hurst : float, default 0.5
        The Hurst exponent, between 0 and 1. At 1/2 the noise is white, and above it has long
        memory.
    $argument.batch

    Returns
    -------
    $field.batch

    Raises
    ------
    $warning.simulation

    References
    ----------
    $paper.davies_harte
    $paper.mandelbrot_van_ness

    Examples
    --------
    The autocorrelation at lag 1 is ``2^(2 hurst - 1) - 1``, here 0.32:

    >>> from tsdep import simulate
    >>> x = simulate.fgn(100_000, hurst=0.7, rng=0)
    >>> print((x[1:] * x[:-1]).mean().round(2))
    0.31
    """
    batch = _core.simulate_fgn(length(n), real_number("hurst", hurst), rows(size), seed_from(rng))
    return unbatched(batch, size)


def length(n: int) -> int:
    return whole_number("n", n, least=1, most=_core.MAX_LENGTH)


def rows(size: int | None) -> int:
    return 1 if size is None else whole_number("size", size, least=1)


def unbatched(batch: Floats, size: int | None) -> Floats:
    return batch.reshape(-1) if size is None else batch
