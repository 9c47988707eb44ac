"""Size and power of analyze()'s overall test, and how often it names the right kind and leader."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

import tsdep
from bench.montecarlo import generator, print_table, size_cell
from bench.nulls import NULLS, Process, arfima, garch

Pair = tuple[NDArray[Any], NDArray[Any]]
Link = Callable[[int, np.random.Generator], Pair]
LENGTHS = (64, 256, 2048)


def random_walk(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    return rng.standard_normal((size, n)).cumsum(axis=1)


def prices(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    return np.asarray(np.exp((0.02 * garch(size, n, rng) + 0.002).cumsum(axis=1)))


def sparse(size: int, n: int, rng: np.random.Generator) -> NDArray[Any]:
    return rng.permuted(rng.exponential(size=(size, n)) * (np.arange(n) < n / 20), axis=1)


def linear(lag: int) -> Link:
    def draw(n: int, rng: np.random.Generator) -> Pair:
        noise, y = garch(2, n, rng)
        return noise + 0.3 * np.roll(y, lag), y

    return draw


def shared_volatility(n: int, rng: np.random.Generator) -> Pair:
    size = np.exp(tsdep.simulate.arfima(n, d=0.4, rng=rng) / 2)
    return size * rng.standard_normal(n), size * rng.standard_normal(n)


def spillover(n: int, rng: np.random.Generator) -> Pair:
    noise, y = rng.standard_normal((2, n))
    return noise * np.sqrt(0.5 + 0.5 * np.roll(y, 2) ** 2), y


def cosine(n: int, rng: np.random.Generator) -> Pair:
    noise, y = rng.standard_normal((2, n))
    return noise + np.cos(2 * np.roll(y, 1)), y


PROCESSES: dict[str, Process] = NULLS | {
    "d = 0.7": lambda size, n, rng: arfima(d=-0.3)(size, n, rng).cumsum(axis=1),
    "random walk": random_walk,
    "prices": prices,
    "trend and noise": lambda size, n, rng: np.linspace(0, 3, n) + rng.standard_normal((size, n)),
    "nearly all zeros": sparse,
}
# Each link with the findings that describe it and its true leader.
LINKS: dict[str, tuple[Link, tuple[str, ...], str | None]] = {
    "linear at lag 0, GARCH": (linear(0), ("linear", "spectral"), None),
    "linear at lag 2, GARCH": (linear(2), ("linear", "spectral"), "y"),
    "shared volatility": (shared_volatility, ("volatility",), "both"),
    "volatility spills over at lag 2": (spillover, ("volatility",), "y"),
    "cosine at lag 1": (cosine, ("general",), "y"),
}


def size(name: str, n: int, runs: int) -> str:
    rng = generator("analyze", name, n)
    xs, ys = (PROCESSES[name](runs, n, rng) for _ in range(2))
    return size_cell([tsdep.analyze(x, y).pvalue for x, y in zip(xs, ys, strict=True)])


def power(name: str, n: int, runs: int) -> str:
    draw, kinds, leader = LINKS[name]
    rng = generator("analyze", name, n)
    reports = [tsdep.analyze(*draw(n, rng)) for _ in range(runs)]
    found = [report for report in reports if report.finding is not None]
    right_kind = sum(report.finding in kinds for report in found)
    right_leader = sum(report.leader == leader for report in found)
    return " / ".join(
        f"{100 * count / runs:.0f}" for count in (len(found), right_kind, right_leader)
    )


def run(quick: bool) -> None:
    columns = [f"n = {n}" for n in LENGTHS]
    runs = 200 if quick else 2000
    print(f"Rejections of independent series in %, at 5% / 1% / 0.1%; {runs} runs\n")
    rows = [[name, *(size(name, n, runs) for n in LENGTHS)] for name in PROCESSES]
    print_table(["both series", *columns], rows)
    runs //= 4
    print(f"Rejections at 5% / with the right kind / with the right leader, in %; {runs} runs\n")
    rows = [[name, *(power(name, n, runs) for n in LENGTHS)] for name in LINKS]
    print_table(["link", *columns], rows)
