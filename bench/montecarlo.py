"""Seeds, and printing of simulated figures."""

import math
import zlib
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

LEVELS = (0.05, 0.01, 0.001)
# The most that a default calibration may reject at the first two levels.
SIZE_LIMITS = (0.065, 0.018)


def generator(*labels: object) -> np.random.Generator:
    """Seeded by what is being simulated, so that no seed is ever chosen."""
    return np.random.default_rng(zlib.crc32(repr(labels).encode()))


def size_cell(pvalues: ArrayLike) -> str:
    """Rejection rates in percent at the three levels, starred if over a limit."""
    rates = [float(np.mean(np.asarray(pvalues) <= level * (1 + 1e-12))) for level in LEVELS]
    over = any(rate > limit for rate, limit in zip(rates, SIZE_LIMITS, strict=False))
    return f"{100 * rates[0]:.1f} / {100 * rates[1]:.1f} / {100 * rates[2]:.2f}{' *' * over}"


@dataclass(frozen=True)
class Cell:
    """One entry of a paper's table. Both figures carry Monte Carlo error."""

    ours: float
    theirs: float
    our_error: float
    their_error: float  # with the rounding of the print, where that matters

    @classmethod
    def percent(
        cls, ours: float, theirs: float, our_runs: int, their_runs: int, critical_error: float = 0.0
    ) -> "Cell":
        """A rejection rate. `critical_error` is what a simulated critical value adds to ours."""
        pooled = (ours * our_runs + theirs * their_runs) / (our_runs + their_runs)
        spread = math.sqrt(pooled * (100 - pooled))
        spread = math.hypot(spread, critical_error * math.sqrt(our_runs))
        return cls(ours, theirs, spread / math.sqrt(our_runs), spread / math.sqrt(their_runs))

    @property
    def disagrees(self) -> bool:
        return math.fabs(self.ours - self.theirs) > 3 * math.hypot(self.our_error, self.their_error)

    def text(self, digits: int) -> str:
        ours = f"{self.ours:.{digits}f} ({self.our_error:.{digits}f})"
        return f"{ours} / {self.theirs:.{digits}f}{' *' * self.disagrees}"


def print_cells(
    title: str, columns: Sequence[str], rows: Sequence[tuple[str, Sequence[Cell]]], digits: int = 1
) -> None:
    cells = [cell for _, row in rows for cell in row]
    print(f"{title}: ours (standard error) / printed; * marks a gap of over 3 standard errors\n")
    print_table(["", *columns], [[label, *(c.text(digits) for c in row)] for label, row in rows])
    print(f"{sum(not cell.disagrees for cell in cells)} of {len(cells)} cells agree.\n", flush=True)


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """As Markdown, ready for the docs."""
    widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
    for row in (header, ["-" * width for width in widths], *rows):
        print(f"| {' | '.join(map(str.ljust, row, widths))} |")
    print(flush=True)
