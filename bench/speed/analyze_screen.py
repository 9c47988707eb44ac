"""screen(test="analyze"). Cleaning grows with the series, and comparing with the pairs."""

from functools import partial

from bench.speed._data import KINDS
from bench.speed.screen import COUNT, LENGTH, default_screen, inverse_ffts
from bench.timing import compare, growth

FEW = 200


def run(quick: bool) -> None:
    cases = [(FEW, kind) for kind in KINDS] + (
        [] if quick else [(COUNT, "white"), (COUNT, "seasonal")]
    )
    peers = {count: inverse_ffts(count, LENGTH) for count in {count for count, _ in cases}}
    for count, kind in cases:
        ours, within = default_screen(kind, count, LENGTH, "analyze"), 2 if count == COUNT else None
        compare(f"{count} series of {LENGTH}, {kind}", ours, "SciPy", peers[count], within=within)
    if not quick:
        growth(
            f"{FEW} series, white", partial(default_screen, "white", FEW, test="analyze"), LENGTH
        )
