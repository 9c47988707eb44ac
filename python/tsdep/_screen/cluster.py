"""A screen's tasks on a Dask cluster."""

from collections.abc import Callable
from concurrent.futures import CancelledError
from dataclasses import dataclass
from typing import Any

import distributed

from tsdep import _core
from tsdep._screen import tasks

# Smaller values ride in their task, which Dask can then run again by itself when a worker is lost.
_LEAST_SCATTERED_BYTES = 1 << 20
_MOST_LOSSES = 5


@dataclass
class _Block:
    arguments: tuple[Any, ...]
    future: Any = None


class Cluster:
    """Blocks stay on the workers, as futures. What is lost with scattered values is made again."""

    in_flight = 2048

    def __init__(self, client: Any) -> None:
        self._client = client
        # On the client's own loop, since it need not be the default one.
        self._finished: Any = distributed.as_completed(loop=client.loop)
        self._jobs: dict[Any, tuple[tasks.Job, int]] = {}

    def __len__(self) -> int:
        return len(self._jobs)

    def prepare(self, arguments: list[tuple[Any, ...]], run: _core.ScreenRun) -> list[Any]:
        blocks = [_Block(one) for one in arguments]
        reports = [self._submit(tasks.outcomes, self._future_of(block)) for block in blocks]
        for block, report in zip(blocks, reports, strict=True):
            for losses in range(_MOST_LOSSES + 1):
                try:
                    run.add_outcomes(report.result())
                    break
                except CancelledError:
                    if losses == _MOST_LOSSES:
                        raise
                    report = self._submit(tasks.outcomes, self._future_of(block, again=True))
        return blocks

    def start(self, job: tasks.Job, losses: int = 0) -> None:
        x, y = (self._future_of(block) for block in (job.x, job.y))
        future = self._submit(tasks.compare, *job.arguments(x, y))
        self._jobs[future] = job, losses
        self._finished.add(future)

    def next_result(self) -> tuple[tasks.Job, Any]:
        while True:
            future = next(self._finished)
            job, losses = self._jobs.pop(future)
            try:
                return job, future.result()
            except CancelledError:
                if losses == _MOST_LOSSES:
                    raise
                self.start(job, losses + 1)

    def cancel(self) -> None:
        if self._jobs:
            self._client.cancel(list(self._jobs))

    def _future_of(self, block: _Block, again: bool = False) -> Any:
        if again or block.future is None or block.future.cancelled():
            request, cleaning, values, *plan = block.arguments
            if values.nbytes >= _LEAST_SCATTERED_BYTES:
                values = self._client.scatter(values, hash=False)
            if sum(one.nbytes for one in cleaning["given"]) >= _LEAST_SCATTERED_BYTES:
                (cleaning,) = self._client.scatter([cleaning], hash=False)
            block.future = self._submit(tasks.prepare, request, cleaning, values, *plan)
        return block.future

    def _submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        return self._client.submit(function, *arguments, pure=False)
