"""The default characteristic-function test, beside distance covariance over the same 39 lags."""

import dcor
from hyppo.time_series import DcorrX

import tsdep
from bench.montecarlo import generator
from bench.nulls import NULLS
from bench.timing import Call, compare, duration, extra_bytes, lengths, seconds, verdict

BANDWIDTH = 20


def default_test(n: int, kind: str = "normal") -> Call:
    x, y = NULLS[kind](2, n, generator("ecf", n))
    return lambda: tsdep.ecf_test(x, y, bandwidth=BANDWIDTH)


def dcor_seconds(n: int) -> float:
    """The faster of its two O(n log n) methods at one lag, times the number of lags."""
    x, y = generator("ecf", n).standard_normal((2, n))

    def one_lag(method: str) -> Call:
        dcor.distance_covariance_sqr(x[:100], y[:100], method=method)  # compiles it
        return lambda: dcor.distance_covariance_sqr(x[1:], y[:-1], method=method)

    return (2 * BANDWIDTH - 1) * min(seconds(one_lag(method)) for method in ("avl", "mergesort"))


def run(quick: bool) -> None:
    usual = 100_000
    peers = {n: dcor_seconds(n) for n in lengths(usual, quick)}
    times = {
        n: compare(f"n = {n}", default_test(n), "dcor", peers[n], faster=500)[1] for n in peers
    }
    for kind in ("t(3)", "GARCH"):
        compare(f"n = {usual}, {kind}", default_test(usual, kind), "dcor", peers[usual], faster=100)

    x, y = generator("ecf", 1000).standard_normal((2, 1000, 1))
    hyppo = DcorrX(max_lag=2 * BANDWIDTH - 2)
    hyppo.statistic(x[:100], y[:100])  # compiles it
    compare("n = 1000", default_test(1000), "hyppo", lambda: hyppo.statistic(x, y), faster=500)
    if quick:
        return

    growth = times[10 * usual] / times[usual]
    print(f"ten times the data: {growth:.1f} times the time{verdict('at most 14', growth <= 14)}")
    for kind, n in (("normal", 10**6), ("t(3)", 10**6), ("GARCH", 10**6), ("GARCH", 10**6 + 3)):
        megabytes = extra_bytes(default_test, n, kind) / 1e6
        print(f"n = {n}, {kind}: {megabytes:.0f} MB{verdict('at most 200', megabytes <= 200)}")
    print(f"n = {10**7}: {duration(seconds(default_test(10**7)))}")
