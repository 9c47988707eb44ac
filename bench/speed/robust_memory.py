"""The robust estimates of memory and the tests built on them, beside one FFT and beside pyelw."""

from functools import partial
from typing import Any

import numpy as np
import pyelw
from scipy import fft

import tsdep
from bench.montecarlo import generator
from bench.studies._memory_series import contaminated
from bench.timing import Call, compare
from tsdep import cointegration

N = 2**20
# The options, and pyelw's estimator for them.
FORMS: list[tuple[dict[str, Any], Any]] = [
    ({"noise": True}, None),
    ({"shifts": True}, pyelw.LWLFC()),
    ({"noise": True, "shifts": True}, pyelw.LWLFC(noise=True)),
    ({"detrend": 1}, None),
    ({"seasons": 365.25}, None),
    ({"seasons": "auto"}, None),
    *(
        ({"taper": name}, pyelw.LW(taper=name))
        for name in ("hc", "bartlett", "cosine", "kolmogorov")
    ),
    ({"exact": True, "taper": "hc", "detrend": 1}, pyelw.TwoStepELW(trend_order=1)),
    ({"bandwidth": "bootstrap"}, None),
]


def run(quick: bool) -> None:
    rng = generator("robust memory", N)
    x = contaminated(N, 0.3, 1, 6, 1, rng)[0]
    transform = partial(fft.rfft, x)

    def beside_fft(label: str, call: Call) -> None:
        compare(f"{label}, n = {N:,}", call, "one SciPy rfft", transform, within=3)

    for options, peer in FORMS:
        label = "local_whittle, " + ", ".join(f"{key}={value}" for key, value in options.items())
        ours = partial(tsdep.local_whittle, x, **options)
        beside_fft(label, ours)
        if peer is not None and not (quick and "exact" in options):
            compare(f"{label}, n = {N:,}", ours, "pyelw", partial(peer.fit, x), faster=10)
    beside_fft("spurious_memory_test", partial(tsdep.spurious_memory_test, x))

    sample = tsdep.simulate.factor_model(N, rng=rng)
    table = np.array([sample.y, sample.x]).T
    for power in (1, 2):
        pair = (sample.y, sample.x)
        beside_fft(
            f"cointegration.test, power {power}", partial(cointegration.test, *pair, power=power)
        )
        beside_fft(
            f"cointegration.rank, power {power}", partial(cointegration.rank, table, power=power)
        )
        beside_fft(
            f"modified nbls, power {power}",
            partial(tsdep.nbls, *pair, power=power, method="modified"),
        )

    if not quick:
        # pyelw refits 200 draws at every bandwidth, so only a short series is within its reach.
        short = x[:32]
        theirs = partial(pyelw.LW().fit, short, m="auto")
        ours = partial(tsdep.local_whittle, short, bandwidth="bootstrap")
        compare("local_whittle, bandwidth=bootstrap, n = 32", ours, "pyelw", theirs, faster=50)
