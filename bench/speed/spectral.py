"""The default spectral test, with both fits and the choice of their orders."""

from functools import partial

import scipy.fft

import tsdep
from bench.montecarlo import generator
from bench.speed._data import KINDS, series
from bench.timing import Call, compare, extra_bytes, growth, next_prime, verdict


def default_test(kind: str, n: int) -> Call:
    if kind == "long memory":
        rng = generator("spectral", n)
        x, y = (tsdep.simulate.arfima(n, d=d, ar=[0.5], rng=rng) for d in (0.2, 0.4))
    else:
        x, y = series(kind, 2, n)
    return lambda: tsdep.spectral_test(x, y, missing="mask" if kind == "ragged" else "raise")


def one_fft(n: int) -> Call:
    x = generator(n).standard_normal(n)
    return lambda: scipy.fft.rfft(x)


def run(quick: bool) -> None:
    usual = 2**20
    cases = [(kind, usual) for kind in ("long memory", *KINDS)]
    for kind, n in cases + ([] if quick else [("long memory", next_prime(usual))]):
        compare(f"n = {n}, {kind}", default_test(kind, n), "scipy.fft.rfft", one_fft(n), within=2)
        doubles = extra_bytes(default_test, kind, n) / 8 / n
        print(f"  {doubles:.1f} doubles for each observation{verdict('at most 12', doubles <= 12)}")
    if not quick:
        growth("long memory", partial(default_test, "long memory"), usual)

    # Short series differ in how many steps their fits take, so many pairs are timed.
    rng = generator("spectral", 128)
    x, y = tsdep.simulate.arfima(128, d=0.2, size=400, rng=rng).reshape(2, 200, 128)
    _, both = compare(
        "n = 128, 200 pairs",
        lambda: list(map(tsdep.spectral_test, x, y)),
        "200 of scipy.fft.rfft",
        lambda: list(map(scipy.fft.rfft, x)),
    )
    print(f"  {both / 200 * 1e6:.0f} us for each{verdict('at most 100 us', both / 200 <= 1e-4)}")
