"""Reading a CSV file into the frame that `tsdep screen` tests, beside pandas.read_csv."""

import tempfile
from argparse import ArgumentParser
from functools import partial
from pathlib import Path

import pandas as pd

from bench.montecarlo import generator
from bench.timing import Call, duration, extra_bytes, seconds, verdict
from tsdep._cli import data, screen

# Each kind at two sizes ten times apart, as rows and columns.
_SHAPES = {
    "long": [(100_000, 5), (1_000_000, 5)],
    "wide": [(500, 2_000), (5_000, 2_000)],
}
_TARGET = 2


def ours(path: Path) -> Call:
    """With the dates read and ordered, and every column checked."""
    import tsdep._input.files  # noqa: F401 (loaded here, so that its memory is not counted)

    parser = ArgumentParser()
    screen.add_arguments(parser)
    return partial(data.many_series, parser.parse_args([str(path)]))


def theirs(path: Path) -> Call:
    """With its defaults, which leave the dates as text."""
    return partial(pd.read_csv, path)


def write(path: Path, rows: int, columns: int) -> None:
    values = generator("files", rows).standard_normal((rows, columns))
    dates = pd.date_range("2000", periods=rows, freq="min" if rows > 10_000 else "D", name="date")
    pd.DataFrame(values, dates).add_prefix("s").to_csv(path)


def measure(label: str, path: Path) -> None:
    # In turns, since a shared machine's speed drifts.
    rounds = [(seconds(ours(path)), seconds(theirs(path))) for _ in range(3)]
    time, peer_time = map(min, zip(*rounds, strict=True))
    memory, peer_memory = extra_bytes(ours, path), extra_bytes(theirs, path)
    slower, larger = time / peer_time, memory / peer_memory
    print(
        f"{label}: {duration(time)} and {memory / 1e6:.0f} MB; pandas.read_csv "
        f"{duration(peer_time)} and {peer_memory / 1e6:.0f} MB; {slower:.2f} times its time and "
        f"{larger:.2f} times its memory"
        + verdict(f"at most {_TARGET}", max(slower, larger) <= _TARGET),
        flush=True,
    )


def run(quick: bool) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        for kind, shapes in _SHAPES.items():
            for rows, columns in shapes[:1] if quick else shapes:
                write(path, rows, columns)
                measure(f"{kind} CSV, {rows:,} rows by {columns:,}", path)
