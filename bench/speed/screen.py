"""Screening, with its fits, p-values, adjustment and matrix."""

import itertools
import time

import scipy.fft

import tsdep
from bench.montecarlo import generator
from bench.timing import (
    Call,
    compare,
    duration,
    extra_bytes,
    gain_from_two_threads,
    seconds,
    verdict,
)


def default_screen(count: int, n: int, test: str = "spectral") -> Call:
    data = generator("screen", count, n).standard_normal((n, count))
    return lambda: tsdep.screen(data, test=test, progress=False).adjusted_pvalue


def threshold_screen(count: int, n: int) -> Call:
    data = generator("screen", count, n).standard_normal((n, count))
    return lambda: tsdep.screen(data, threshold=0.05, progress=False)


def inverse_ffts(pairs: int, n: int) -> float:
    """SciPy's time for one inverse FFT for each pair on two threads, at its best batch size."""

    def each(size: int) -> float:
        spectra = scipy.fft.rfft(generator(n).standard_normal((size, n)))
        return seconds(lambda: scipy.fft.irfft(spectra, n, workers=2)) / size

    return pairs * min(map(each, (128, 512, 2048)))


def loop_over_pairs(count: int, n: int) -> float:
    """ecf_test on the first 500 pairs, scaled to all of them."""
    series = generator("screen", count, n).standard_normal((count, n))
    some = list(itertools.islice(itertools.combinations(series, 2), 500))
    each = seconds(lambda: [tsdep.ecf_test(x, y) for x, y in some]) / len(some)
    return each * count * (count - 1) / 2


def run(quick: bool) -> None:
    shapes = [(1000, 2048)] if quick else [(1000, 2048), (1000, 2053), (1000, 20480), (3163, 2048)]
    for count, n in shapes:
        peer = inverse_ffts(count * (count - 1) // 2, n)
        compare(f"{count} series of {n}", default_screen(count, n), "SciPy", peer, faster=15)
    gain = gain_from_two_threads(default_screen(1000, 2048), 5 if quick else 21)
    print(f"two threads: {gain:.2f} times as fast as one{verdict('at least 1.7', gain >= 1.7)}")
    ours, loop = default_screen(200, 1000, "ecf"), loop_over_pairs(200, 1000)
    compare("ecf, 200 series of 1000", ours, "a loop over ecf_test", loop, faster=3)
    if quick:
        return
    start = time.perf_counter()
    gigabytes = (extra_bytes(threshold_screen, 20_000, 512) + 8 * 512 * 20_000) / 1e9
    taken, met = duration(time.perf_counter() - start), verdict("under 2 GB", gigabytes < 2)
    print(f"20000 series of 512 with a threshold: {taken}, {gigabytes:.2f} GB with the input{met}")
