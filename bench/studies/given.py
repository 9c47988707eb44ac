"""Size and power with a common driver given, and with gaps masked."""

from typing import Any

import numpy as np

import tsdep
from bench.drivers import DRIVERS, GAPS
from bench.montecarlo import generator, print_table
from bench.nulls import NULLS

N = 800
MASKED = ("normal", "AR(0.9)", "GARCH", "exponential", "counts")
TESTS: dict[str, Any] = {
    "analyze": tsdep.analyze,
    "spectral": tsdep.spectral_test,
    "Hong": tsdep.hong_test,
    "C(0,0)": tsdep.ecf_test,
}


def percent(pvalues: list[float]) -> str:
    return f"{100 * np.mean(np.array(pvalues) <= 0.05):.1f}"


def with_driver(name: str, runs: int) -> list[str]:
    rng = generator("given", name)
    samples = [DRIVERS[name](N, rng) for _ in range(runs)]
    alone = [tsdep.analyze(x, y).pvalue for x, y, _ in samples[: runs // 10]]
    given = [tsdep.analyze(x, y, given=driver).pvalue for x, y, driver in samples]
    return [name, percent(alone), percent(given)]


def direct_link(runs: int) -> str:
    pvalues = []
    for driver, u, v in generator("direct").standard_normal((runs, 3, N)):
        own = 0.25 * np.roll(u, 2) + np.sqrt(1 - 0.25**2) * v
        pvalues.append(tsdep.analyze(np.roll(driver, 1) + u, driver + own, given=driver).pvalue)
    return percent(pvalues)


def with_gaps(pattern: str, runs: int) -> list[str]:
    rng = generator("masks", pattern)
    pairs = [
        pair
        for kind in MASKED
        for pair in NULLS[kind](2 * runs // len(MASKED), N, rng).reshape(-1, 2, N)
    ]
    pairs = [np.where(GAPS[pattern](N, rng), np.nan, pair) for pair in pairs]
    return [
        pattern,
        *(
            percent([test(*pair, missing="mask").pvalue for pair in pairs])
            for test in TESTS.values()
        ),
    ]


def run(quick: bool) -> None:
    runs = 50 if quick else 500
    print(f"Rejections at 5%, in %, of series of {N} that only a driver links; {runs} runs\n")
    print_table(["driver", "not given", "given"], [with_driver(name, runs) for name in DRIVERS])
    print(f"A direct link of 0.25 beside a given driver is found in {direct_link(runs // 2)}%.\n")
    print(f"Rejections at 5%, in %, with a fifth of the values masked; {2 * runs} runs\n")
    print_table(["gaps", *TESTS], [with_gaps(pattern, 2 * runs) for pattern in GAPS])
