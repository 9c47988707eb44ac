"""The far tail of the p-values in a null panel, and the false discovery rate with planted pairs."""

from typing import Any

import numpy as np

import tsdep
from bench.montecarlo import generator, print_table
from bench.nulls import NULLS
from tsdep._screen.result import Test

LEVELS = (1e-3, 1e-4)
# A characteristic-function pair costs a hundred times as much as the others.
COLUMNS: dict[Test, int] = {
    "spectral": 2000,
    "hong": 2000,
    "haugh": 2000,
    "koch_yang": 2000,
    "ecf": 1000,
}


def _tail(test: Test, null: str, n: int, count: int) -> str:
    data = NULLS[null](count, n, generator("tail", null)).T
    result = tsdep.screen(data, test=test, adjust=None, threshold=max(LEVELS), progress=False)
    p = result.to_frame()["pvalue"]
    return " / ".join(f"{(p < level).sum() / (level * result.tested):.2f}" for level in LEVELS)


def _false_discoveries(test: Test, panels: int, **options: Any) -> list[str]:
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
    print("n = 512: the share of p-values under 1e-3 / 1e-4, over the nominal share\n")
    rows = [
        [
            null,
            *(
                _tail(test, null, 512, count // (4 if quick else 1))
                for test, count in COLUMNS.items()
            ),
        ]
        for null in ("normal", "d = 0.4")
    ]
    print_table(["", *COLUMNS], rows)
    print("100 long-memory series of 512, with 20 planted pairs, at a false discovery rate of 5%\n")
    panels = 10 if quick else 100
    rows = [_false_discoveries(test, panels) for test in COLUMNS]
    rows.append(_false_discoveries("koch_yang", panels, prewhiten="arfima"))
    print_table(["", "false discoveries, % (standard error)", "planted pairs found, %"], rows)
