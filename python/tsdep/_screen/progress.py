"""The progress bar."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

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
    with tqdm(desc="Screening", unit=" pairs", unit_scale=True, delay=delay) as bar:

        def report(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield report


def _someone_is_watching() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
