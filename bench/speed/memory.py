"""Whittle and local Whittle estimates of d, beside SciPy and pyelw."""

from functools import partial

import numpy as np
import pyelw
from scipy import fft, optimize

import tsdep
from bench.montecarlo import generator
from bench.timing import compare, lengths
from tsdep._options import Floats


def whittle_by_scipy(x: Floats) -> float:
    """The same objective, with everything that does not depend on d taken out of the loop."""
    count = (len(x) - 1) // 2
    bins = fft.rfft(x)[1 : count + 1]
    ordinates = bins.real**2 + bins.imag**2
    logs = 2 * np.log(2 * np.sin(np.pi * np.arange(1, count + 1) / len(x)))
    mean_log = logs.mean()

    def objective(d: float) -> float:
        return float(np.log(np.mean(ordinates * np.exp(d * logs))) - d * mean_log)

    return float(optimize.minimize_scalar(objective, bounds=(-0.5, 0.5), method="bounded").x)


def series(n: int) -> Floats:
    return tsdep.simulate.arfima(n, d=0.3, rng=generator("memory", n))


def require_agreement(ours: float, theirs: float) -> None:
    if abs(ours - theirs) > 1e-4:
        raise AssertionError(f"the peer estimates {theirs}, and tsdep {ours}")


def run(quick: bool) -> None:
    for n in lengths(2**20, quick):
        x = series(n)
        whittle = partial(tsdep.whittle, x, tsdep.ARFIMA())
        require_agreement(whittle().params["d"], whittle_by_scipy(x))
        label = f"whittle, ARFIMA(0,d,0), n = {n:,}"
        target = 5 if n == 2**20 else 1
        compare(label, whittle, "SciPy", partial(whittle_by_scipy, x), faster=target)

        plain, peer = partial(tsdep.local_whittle, x), partial(pyelw.LW().fit, x)
        require_agreement(plain().d, peer().d_hat_)
        compare(f"local_whittle, n = {n:,}", plain, "pyelw", peer, faster=2 if n == 2**20 else 1)

    for n in lengths(10**5, quick):
        x = series(n)
        exact = partial(tsdep.local_whittle, x, exact=True)
        peer = partial(pyelw.ELW(mean_est="mean").fit, x)
        if n == 10**5:
            require_agreement(exact().d, peer().d_hat_)
        compare(f"exact local_whittle, n = {n:,}", exact, "pyelw", peer, faster=10)
