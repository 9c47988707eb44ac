"""The whole narrow-band result, with its path, residuals and memories, beside one FFT."""

from functools import partial

from scipy import fft

import tsdep
from bench.montecarlo import generator
from bench.timing import Call, compare, extra_bytes, lengths


def prepare(n: int, power: int = 2) -> Call:
    sample = tsdep.simulate.factor_model(n, rng=generator("nbls", n))
    return partial(tsdep.nbls, sample.y, sample.x, power=power)


def run(quick: bool) -> None:
    for n in lengths(2**20, quick):
        one_fft = partial(fft.rfft, generator("nbls", n).standard_normal(n))
        for power in (1, 2):
            label = f"nbls, power {power}, n = {n:,}"
            compare(label, prepare(n, power), "one SciPy rfft", one_fft, within=4)
    series = extra_bytes(prepare, 2**20) / (8 * 2**20)
    print(f"nbls, n = {2**20:,}: peak memory of {series:.1f} times one series, with the result")
