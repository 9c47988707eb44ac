"""The progress bar."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from tsdep._options import flag

Progress: TypeAlias = Callable[[int, int], object]

_QUIET_SECONDS = 2.0


@contextmanager
def progress_reporter(progress: bool | Progress | None) -> Iterator[Progress | None]:
    if callable(progress):
        yield progress
        return
    if not (_someone_is_watching() if progress is None else flag("progress", progress)):
        yield None
        return
    from tqdm.auto import tqdm

    delay = _QUIET_SECONDS if progress is None else 0
    bars: list[Any] = []

    def report(done: int, total: int) -> None:
        # A notebook's bar takes its size when it is made, and never moves without one.
        if not bars:
            bars.append(
                tqdm(total=total, desc="Screening", unit=" pairs", unit_scale=True, delay=delay)
            )
        bars[0].update(done - bars[0].n)

    try:
        yield report
    finally:
        for bar in bars:
            bar.close()


def _someone_is_watching() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
