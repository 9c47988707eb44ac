"""The false discovery rate of a screen with planted pairs."""

from typing import Any

import numpy as np

import tsdep
from bench.montecarlo import generator, print_table
from bench.nulls import NULLS

TESTS = ("spectral", "hong", "haugh", "koch_yang", "ecf")


def _false_discoveries(test: str, panels: int, **options: Any) -> list[str]:
    rng = generator("discoveries")
    shares, found = [], []
    for _ in range(panels):
        data = NULLS["d = 0.4"](100, 512, rng).T
        data[:, 1:40:2] += 0.35 * data[:, 0:40:2]
        pairs = tsdep.screen(data, test=test, threshold=0.05, progress=False, **options).to_frame()
        planted = int(((pairs.y == pairs.x + 1) & (pairs.x % 2 == 0) & (pairs.x < 40)).sum())
        shares.append(1 - planted / len(pairs) if len(pairs) else 0.0)
        found.append(planted / 20)
    error = np.std(shares) / np.sqrt(panels)
    return [
        ", ".join([test, *options.values()]),
        f"{100 * np.mean(shares):.1f} ({100 * error:.1f})",
        f"{100 * np.mean(found):.0f}",
    ]


def run(quick: bool) -> None:
    print("100 long-memory series of 512, with 20 planted pairs, at a false discovery rate of 5%\n")
    panels = 10 if quick else 100
    rows = [_false_discoveries(test, panels) for test in TESTS]
    rows.append(_false_discoveries("koch_yang", panels, prewhiten="arfima"))
    print_table(["", "false discoveries, % (standard error)", "planted pairs found, %"], rows)
