"""Tables 1 to 5 of Gonçalves da Silva and Robinson (2007): bias, SD and RMSE of theta.

The paper's best bandwidth m* is itself a noisy estimate, so its cells are compared at the printed
m*, and our own m* is reported beside it.
"""

import functools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

import tsdep
from bench.montecarlo import Cell, generator, print_cells
from bench.tables import _goncalves_robinson_printed as printed
from bench.tables._goncalves_robinson_designs import (
    SHAPES,
    Design,
    Linear,
    Nonlinear,
    PersistentErrors,
)
from tsdep._options import Floats

PAPER_RUNS = 50_000
QUICK_RUNS = 500
BATCH = 250
WIDEST_BAND = 128  # beyond every printed m
LENGTHS = (256, 512, 1024, 2048)
BY_LENGTH = [f"n = {n}" for n in LENGTHS]
MEASURES = ("bias", "SD", "RMSE")


@dataclass(frozen=True)
class Figure:
    """A simulated figure, with each run's influence on it, from which its error follows."""

    value: float
    influence: Floats

    def __truediv__(self, other: "Figure") -> "Figure":
        ratio = self.value / other.value
        return Figure(ratio, (self.influence - ratio * other.influence) / other.value)

    def beside(self, theirs: float, digits: int = 3) -> Cell:
        spread, rounding = float(self.influence.std()), 10**-digits / math.sqrt(12)
        our_error = spread / math.sqrt(len(self.influence))
        their_error = math.hypot(spread / math.sqrt(PAPER_RUNS), rounding)
        return Cell(float(self.value), float(theirs), our_error, their_error)


@functools.lru_cache(maxsize=len(LENGTHS))
def errors(design: Design, n: int, runs: int) -> Floats:
    """A row for each run: the error of OLS, then that of NBLS at m = 1, 2, ..."""
    rng = generator("goncalves_robinson", design, n)
    found = np.empty((runs, 1 + WIDEST_BAND))
    for first in range(0, runs, BATCH):
        for row, y, x in zip(
            found[first : first + BATCH], *design.draw(n, BATCH, rng), strict=True
        ):
            fit = tsdep.nbls(y, x, power=design.power)
            row[0], row[1:] = fit.ols, fit.path[:WIDEST_BAND]
    return found - 1


def measures(error: Floats) -> tuple[Figure, Figure, Figure]:
    bias, sd, rmse = error.mean(), error.std(), math.sqrt(np.mean(error**2))
    return (
        Figure(bias, error),
        Figure(sd, (error - bias) ** 2 / (2 * sd)),
        Figure(rmse, error**2 / (2 * rmse)),
    )


def rows_of(table: str, labels: int, width: int) -> Iterator[tuple[list[str], Floats]]:
    for line in table.strip().splitlines():
        words = line.split()
        yield words[:labels], np.array(words[labels:], dtype=float).reshape(-1, width)


def bandwidth_loss(error: Floats, m: int) -> tuple[int, float]:
    """Our m*, and how far the RMSE at the printed one exceeds that at ours."""
    rmse = np.sqrt(np.mean(error[:, 1:] ** 2, axis=0))
    return int(rmse.argmin()) + 1, float(rmse[m - 1] / rmse.min() - 1)


def print_bandwidths(found: Sequence[tuple[int, int, float]]) -> None:
    pairs = ", ".join(f"{ours}/{theirs}" for theirs, ours, _ in found)
    worst = max(loss for _, _, loss in found)
    print(f"Best bandwidths, ours/printed: {pairs}.")
    print(f"A printed one raises our RMSE by at most {100 * worst:.2f}%.\n", flush=True)


def compare(
    title: str,
    table: str,
    columns: Sequence[str],
    setting: Callable[[float, str, int], tuple[Design, int]],
    runs: int,
) -> None:
    """`setting` gives the design and length for a row's two labels and a column's position."""
    rows, bandwidths = [], []
    for (value, kind), groups in rows_of(table, 2, 4):
        cells = []
        for column, (band, *theirs) in enumerate(groups):
            error, m = errors(*setting(float(value), kind, column), runs), int(band)
            cells.append(list(map(Figure.beside, measures(error[:, m]), theirs)))
            if kind not in ("OLS", "root"):
                bandwidths.append((m, *bandwidth_loss(error, m)))
        for name, row in zip(MEASURES, zip(*cells, strict=True), strict=True):
            rows.append((f"{value} {kind} {name}", row))
    print_cells(title, columns, rows, digits=4)
    print_bandwidths(bandwidths)


def table_3(runs: int, as_stated: bool) -> None:
    """The text lists the errors' variances, but the table was made with those as their SDs."""
    rows, bandwidths = [], []
    halves = rows_of(printed.TABLE_3_RELATIVE, 1, 3), rows_of(printed.TABLE_3_BALANCE, 1, 3)
    for ([ratio], relative), (_, balance) in zip(*halves, strict=True):
        listed = 2 / float(ratio)
        design = Nonlinear(0.3, error_variance=listed if as_stated else listed**2)
        cells = []
        for n, theirs, (band, of_ols, of_nbls) in zip(LENGTHS, relative, balance, strict=True):
            error, m = errors(design, n, runs), int(band)
            ols, nbls = measures(error[:, 0]), measures(error[:, m])
            column = [(a / b).beside(c) for a, b, c in zip(nbls, ols, theirs, strict=True)]
            column += [(ols[0] / ols[1]).beside(of_ols, 2), (nbls[0] / nbls[1]).beside(of_nbls, 2)]
            cells.append(column)
            bandwidths.append((m, *bandwidth_loss(error, m)))
        names = [*(f"relative {name}" for name in MEASURES), "OLS bias/SD", "NBLS bias/SD"]
        for name, row in zip(names, zip(*cells, strict=True), strict=True):
            rows.append((f"{ratio} {name}", row))
    reading = "as stated" if as_stated else "with the errors' listed variances read as SDs"
    print_cells(f"Table 3, by signal-to-noise ratio, {reading}", BY_LENGTH, rows, digits=3)
    print_bandwidths(bandwidths)


def table_4_setting(d: float, kind: str, column: int) -> tuple[Design, int]:
    return Nonlinear(d) if kind == "NL" else Linear(d, kind == "MN"), LENGTHS[column]


def run(quick: bool) -> None:
    runs = QUICK_RUNS if quick else PAPER_RUNS
    print(f"{runs:,} runs. 'root' is NBLS at m = floor(sqrt n), and 'best' at the printed m*.\n")
    compare(
        "Table 1, by d",
        printed.TABLE_1,
        BY_LENGTH,
        lambda d, _, column: (Nonlinear(d), LENGTHS[column]),
        runs,
    )
    compare(
        "Table 2, by the errors' d",
        printed.TABLE_2,
        BY_LENGTH,
        lambda d, _, column: (PersistentErrors(d), LENGTHS[column]),
        runs,
    )
    table_3(runs, as_stated=True)
    table_3(runs, as_stated=False)
    compare("Table 4, by d and setting, at m*", printed.TABLE_4, BY_LENGTH, table_4_setting, runs)
    shapes = list(SHAPES)
    compare(
        "Table 5, by d, at n = 512",
        printed.TABLE_5,
        shapes,
        lambda d, _, column: (Nonlinear(d, shapes[column]), 512),
        runs,
    )
