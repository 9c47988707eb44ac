"""Exact simulation of stationary Gaussian series, by Davies and Harte's method."""

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._options import Floats, Rng, real_number, real_numbers, seed_from, whole_number


def arfima(
    n: int,
    *,
    d: float = 0.0,
    ar: ArrayLike = (),
    ma: ArrayLike = (),
    size: int | None = None,
    rng: Rng = None,
) -> Floats:
    """(1 - ar1 B - ...)(1 - B)^d x = (1 + ma1 B + ...) e, with standard normal e.

    The result has shape (n,), or (size, n).
    """
    model = real_number("d", d), real_numbers("ar", ar), real_numbers("ma", ma)
    batch = _core.simulate_arfima(length(n), *model, rows(size), seed_from(rng))
    return unbatched(batch, size)


def fgn(n: int, *, hurst: float = 0.5, size: int | None = None, rng: Rng = None) -> Floats:
    """Fractional Gaussian noise with variance 1, of shape (n,) or (size, n)."""
    batch = _core.simulate_fgn(length(n), real_number("hurst", hurst), rows(size), seed_from(rng))
    return unbatched(batch, size)


def length(n: int) -> int:
    return whole_number("n", n, least=1, most=_core.MAX_LENGTH)


def rows(size: int | None) -> int:
    return 1 if size is None else whole_number("size", size, least=1)


def unbatched(batch: Floats, size: int | None) -> Floats:
    return batch.reshape(-1) if size is None else batch
