"""The default characteristic-function test, beside distance covariance over the same 39 lags."""

from functools import partial

import dcor
from hyppo.time_series import DcorrX

import tsdep
from bench.speed._data import series
from bench.timing import Call, Part, compare, extra_bytes, growth, next_prime, seconds, verdict

BANDWIDTH = 20
# How many times as fast as dcor; 0 where there is no target.
TARGETS = {"white": 700, "GARCH": 200, "t(3)": 200, "seasonal": 0, "ragged": 0}


def default_test(kind: str, n: int) -> Call:
    x, y = series(kind, 2, n)
    return lambda: tsdep.ecf_test(x, y, bandwidth=BANDWIDTH, missing="mask")


def distance_covariance(n: int) -> Part:
    """The faster of its two O(n log n) methods, at one of the lags."""
    x, y = series("white", 2, n)
    calls = [
        partial(dcor.distance_covariance_sqr, x[1:], y[:-1], method=method)
        for method in ("avl", "mergesort")
    ]
    return Part(min(calls, key=seconds), 2 * BANDWIDTH - 1)


def run(quick: bool) -> None:
    usual = 100_000
    peer = distance_covariance(usual)
    for kind, target in TARGETS.items():
        compare(f"n = {usual}, {kind}", default_test(kind, usual), "dcor", peer, faster=target)

    x, y = series("white", 2, 1000)[:, :, None]
    hyppo = DcorrX(max_lag=2 * BANDWIDTH - 2)
    hyppo.statistic(x[:100], y[:100])  # compiles it
    compare(
        "n = 1000", default_test("white", 1000), "hyppo", lambda: hyppo.statistic(x, y), faster=500
    )
    if quick:
        return

    prime = next_prime(usual)
    compare(f"n = {prime}, white", default_test("white", prime), "dcor", peer, faster=700)
    for kind in ("white", "GARCH", "t(3)"):
        growth(kind, partial(default_test, kind), usual)
        megabytes = extra_bytes(default_test, kind, 10 * usual) / 1e6
        print(f"  {megabytes:.0f} MB at that length{verdict('at most 200', megabytes <= 200)}")
