"""Size and power of analyze()'s overall test, and how often it names the right kind and leader."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

import tsdep
from bench.calendars import CALENDARS
from bench.montecarlo import generator, print_table, size_cell
from bench.nulls import NULLS, Process, arfima, garch

Pair = tuple[NDArray[Any], NDArray[Any]]
Link = Callable[[int, np.random.Generator], Pair]
LENGTHS = (64, 256, 2048)
RUNS = (1000, 1000, 400)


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


def delayed(n: int, rng: np.random.Generator) -> Pair:
    noise, y = rng.standard_normal((2, n))
    return noise + 0.4 * np.roll(y, n // 10), y


def seasonal(n: int, rng: np.random.Generator) -> Pair:
    x, y = linear(2)(n, rng)
    wave = 3 * np.sin(2 * np.pi * np.arange(n) / 12)
    return x + wave, y + wave


def events(n: int, rng: np.random.Generator) -> Pair:
    y, caught, own = rng.random((3, n)) < np.array([[0.15], [0.5], [0.05]])
    return 1.0 * (np.roll(y, 2) & caught | own), 1.0 * y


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
PROCESSES |= CALENDARS
MIXED = [
    ("December peak", "growing season"),
    ("weekly counts", "prices carried over weekends"),
    ("seasonal variance", "GARCH"),
    ("level break", "d = 0.4"),
    ("variance break", "random walk"),
    ("weekly 0/1 events", "t(3)"),
]
# Each link with the findings that describe it and its true leader.
LINKS: dict[str, tuple[Link, tuple[str, ...], str | None]] = {
    "linear at lag 0, GARCH": (linear(0), ("linear", "spectral"), None),
    "linear at lag 2, GARCH": (linear(2), ("linear", "spectral"), "y"),
    "shared volatility": (shared_volatility, ("volatility",), "both"),
    "volatility spills over at lag 2": (spillover, ("volatility",), "y"),
    "cosine at lag 1": (cosine, ("general",), "y"),
    "linear at lag n / 10": (delayed, ("linear",), "y"),
    "linear at lag 2, GARCH, under a wave": (seasonal, ("linear",), "y"),
    "0/1 events at lag 2": (events, ("linear",), "y"),
}


def size(names: tuple[str, str], n: int, runs: int) -> str:
    rng = generator("analyze", *dict.fromkeys(names), n)
    xs, ys = (PROCESSES[name](runs, n, rng) for name in names)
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


def coverage(r: float, n: int, runs: int) -> str:
    """Of the true correlation at the lag that was chosen, which is 0 at all lags but one."""
    rng, covered = generator("effect", r, n), 0
    for noise, y in rng.standard_normal((runs, 2, n)):
        report = tsdep.analyze(np.sqrt(1 - r * r) * noise + r * np.roll(y, 2), y)
        low, high = report.effect_interval or (1, -1)
        covered += low <= (r if report.peak_lag == 2 else 0) <= high
    return f"{100 * covered / runs:.1f}"


def run(quick: bool) -> None:
    columns = [f"n = {n}" for n in LENGTHS]
    runs = {n: count // (10 if quick else 1) for n, count in zip(LENGTHS, RUNS, strict=True)}
    print(f"Rejections of independent series in %, at 5% / 1% / 0.1%; runs by length: {runs}\n")
    pairs = [(name, name) for name in PROCESSES] + MIXED
    rows = [
        [" with ".join(dict.fromkeys(p)), *(size(p, n, runs[n]) for n in LENGTHS)] for p in pairs
    ]
    print_table(["series", *columns], rows)
    print("Rejections at 5% / with the right kind / with the right leader, in %; half the runs\n")
    rows = [[name, *(power(name, n, runs[n] // 2) for n in LENGTHS)] for name in LINKS]
    print_table(["link", *columns], rows)
    print("Coverage of the effect's 95% interval, in %\n")
    rows = [
        [f"{r:g}", *(coverage(r, n, runs[n]) for n in LENGTHS)] for r in (0, 0.1, 0.3, 0.6, 0.9)
    ]
    print_table(["correlation", *columns], rows)
