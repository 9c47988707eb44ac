"""analyze, on a short pair and a long one."""

import contextlib
import io
from functools import partial

from statsmodels.tsa.stattools import grangercausalitytests

import tsdep
from bench.speed._data import KINDS, series
from bench.speed.spectral import one_fft
from bench.timing import Call, compare, extra_bytes, growth, verdict


def default_analysis(kind: str, n: int) -> Call:
    x, y = series(kind, 2, n)
    return lambda: tsdep.analyze(x, y, missing="mask")


def granger(n: int) -> Call:
    pair = series("white", 2, n).T

    def both_ways() -> None:
        with contextlib.redirect_stdout(io.StringIO()):
            grangercausalitytests(pair, 11)
            grangercausalitytests(pair[:, ::-1], 11)

    return both_ways


def run(quick: bool) -> None:
    for kind in KINDS:
        compare(
            f"n = 1000, {kind}", default_analysis(kind, 1000), "Granger", granger(1000), faster=30
        )
    n = 2**20
    for kind in KINDS:
        compare(f"n = {n}, {kind}", default_analysis(kind, n), "one FFT", one_fft(n), within=25)
        doubles = extra_bytes(default_analysis, kind, n) / 8 / n
        print(f"  {doubles:.1f} doubles for each observation{verdict('at most 25', doubles <= 25)}")
    for length in () if quick else (1000, n):
        growth(f"n = {length}, white", partial(default_analysis, "white"), length)
