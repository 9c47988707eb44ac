"""The default spectral test, with both fits and the choice of their orders."""

import scipy.fft

import tsdep
from bench.montecarlo import generator
from bench.timing import Call, compare, extra_bytes, lengths, verdict


def default_test(n: int) -> Call:
    rng = generator("spectral", n)
    x, y = (tsdep.simulate.arfima(n, d=d, ar=[0.5], rng=rng) for d in (0.2, 0.4))
    return lambda: tsdep.spectral_test(x, y)


def one_fft(n: int) -> Call:
    x = generator(n).standard_normal(n)
    return lambda: scipy.fft.rfft(x)


def run(quick: bool) -> None:
    for n in lengths(2**20, quick):
        compare(f"n = {n}", default_test(n), "scipy.fft.rfft", one_fft(n), within=2.5)
        doubles = extra_bytes(default_test, n) / 8 / n
        print(f"  {doubles:.1f} doubles for each observation{verdict('at most 12', doubles <= 12)}")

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
