"""Screening, with its fits, p-values, adjustment and matrix."""

import itertools
import time
from functools import partial

import scipy.fft

import tsdep
from bench.speed._data import series
from bench.timing import (
    Call,
    Part,
    compare,
    duration,
    extra_bytes,
    growth,
    next_prime,
    on_threads,
    seconds,
    verdict,
)
from tsdep._screen.result import Test

COUNT, LENGTH = 1000, 2048


def default_screen(kind: str, count: int, n: int, test: Test = "spectral") -> Call:
    data = series(kind, count, n).T.copy()
    return lambda: tsdep.screen(data, test=test, missing="mask", progress=False).adjusted_pvalue


def threshold_screen(count: int, n: int) -> Call:
    data = series("white", count, n).T.copy()
    return lambda: tsdep.screen(data, threshold=0.05, progress=False)


def inverse_ffts(count: int, n: int) -> Part:
    """One of SciPy's inverse FFTs for each pair, on two threads, at its best batch size."""

    def in_batches(size: int, total: int) -> Call:
        spectra = scipy.fft.rfft(series("white", size, n))
        return lambda: [scipy.fft.irfft(spectra, n, workers=2).size for _ in range(total // size)]

    best = min((128, 512, 2048), key=lambda size: seconds(in_batches(size, 4096)))
    return Part(in_batches(best, 2**15), count * (count - 1) / 2 / 2**15)


def loop_over_pairs(count: int, n: int) -> Part:
    some = list(itertools.islice(itertools.combinations(series("white", count, n), 2), 500))
    return Part(
        lambda: [tsdep.ecf_test(x, y) for x, y in some], count * (count - 1) / 2 / len(some)
    )


def run(quick: bool) -> None:
    shape, peer = f"{COUNT} series of {LENGTH}", inverse_ffts(COUNT, LENGTH)
    instructions = tsdep.build_info()["instruction_set"]
    target = {"avx512": 15, "avx2": 10}.get(instructions, 0)
    white = default_screen("white", COUNT, LENGTH)
    compare(f"{shape}, white, {instructions}", white, "SciPy", peer, faster=target)
    for kind, within in (("GARCH", 2.5), ("seasonal", None), ("ragged", 3)):
        compare(
            f"{shape}, {kind}",
            default_screen(kind, COUNT, LENGTH),
            "white",
            on_threads(2, white),
            within=within,
        )
    ours = default_screen("white", 200, 1000, "ecf")
    compare(
        "ecf, 200 series of 1000",
        ours,
        "a loop over ecf_test",
        loop_over_pairs(200, 1000),
        faster=3,
    )
    if quick:
        return
    prime = next_prime(LENGTH)
    compare(
        f"{COUNT} series of {prime}",
        default_screen("white", COUNT, prime),
        "white",
        on_threads(2, white),
    )
    for kind in ("white", "GARCH", "ragged"):
        growth(kind, partial(default_screen, kind, COUNT), LENGTH)
    start = time.perf_counter()
    gigabytes = (extra_bytes(threshold_screen, 20_000, 512) + 8 * 512 * 20_000) / 1e9
    taken, met = duration(time.perf_counter() - start), verdict("under 2 GB", gigabytes < 2)
    print(f"20000 series of 512 with a threshold: {taken}, {gigabytes:.2f} GB with the input{met}")
