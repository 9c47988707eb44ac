"""The share of very small p-values among independent series, over the nominal share."""

import numpy as np

import tsdep
from bench.montecarlo import generator, print_table
from bench.nulls import HELD_OUT
from bench.size.pairs import PROCESSES, TESTS, Method

N = 256
LEVELS = (1e-3, 1e-4, 1e-5, 1e-6)
# A level is shown where about ten p-values are due under it.
_FEWEST_DUE = 9.5


def tail_cell(test: Method, null: str, series: int, panels: int) -> str:
    rng = generator("far tail", null)
    options = {"test": test.name, "adjust": None, "threshold": LEVELS[0], **test.options}
    screens = [
        tsdep.screen(PROCESSES[null](series, N, rng).T, progress=False, **options)
        for _ in range(panels)
    ]
    p = np.concatenate([screen.to_frame()["pvalue"] for screen in screens])
    due = {level: level * sum(screen.tested for screen in screens) for level in LEVELS}
    return " / ".join(
        f"{(p < level).sum() / count:.2f}" for level, count in due.items() if count >= _FEWEST_DUE
    )


def _print_tails(tests: dict[str, Method], nulls: list[str], series: int, panels: int) -> None:
    print(f"{panels} panels of {series} series: {panels * series * (series - 1) // 2:,} pairs\n")
    rows = [[null, *(tail_cell(t, null, series, panels) for t in tests.values())] for null in nulls]
    print_table(["", *tests], rows)


def run(quick: bool) -> None:
    print(f"n = {N}: the share of p-values under 1e-3 / 1e-4 / ..., over the nominal share\n")
    returns = ["GARCH", "long-memory volatility", "t(3)"]
    others = ["exponential", *HELD_OUT]
    linear = {name: test for name, test in TESTS.items() if test.name != "ecf"}
    # A characteristic-function pair costs fifty times as much as the others.
    general = {"C(0,0)": TESTS["C(0,0)"]}
    share = 4 if quick else 1
    for null in returns:
        _print_tails(linear, [null], 1415 // share, 10)
        _print_tails(general, [null], 250 // share, 32)
    _print_tails(linear, others, 500 // share, 4)
    unwhitened = {"Hong, none": Method("hong", {"prewhiten": None})}
    _print_tails(unwhitened, ["AR(0.9)", "d = 0.4", "seasonal AR"], 256 // share, 3)
    _print_tails({"C(2,2)": TESTS["C(2,2)"]}, ["normal", *returns], 256 // share, 3)
