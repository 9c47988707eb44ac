"""A screen's tasks on a concurrent.futures executor or a Dask cluster, which do all scheduling."""

import concurrent.futures
import pickle
import queue
import sys
from typing import Any

from tsdep import _core
from tsdep._errors import InputError
from tsdep._options import Floats
from tsdep._screen import tasks
from tsdep._screen.progress import Progress

# Enough blocks to keep many workers busy, each large enough to be worth sending.
_BLOCKS = 24
_SMALLEST_BLOCK, _LARGEST_BLOCK = 16, 1024


class _Pool:
    """A plain executor has no memory on its workers, so each job carries its two blocks."""

    in_flight = 256

    def __init__(self, executor: Any) -> None:
        self._executor = executor
        self._finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._jobs: dict[Any, tasks.Job] = {}

    def __len__(self) -> int:
        return len(self._jobs)

    def prepare(self, arguments: list[tuple[Any, ...]], run: _core.ScreenRun) -> list[Any]:
        futures = [self._executor.submit(tasks.prepare, *one) for one in arguments]
        try:
            blocks = [future.result() for future in futures]
        finally:
            for future in futures:
                future.cancel()
        for block in blocks:
            run.add_outcomes(block)
        return blocks

    def start(self, job: tasks.Job) -> None:
        future = self._executor.submit(tasks.compare, *job.arguments(job.x, job.y))
        self._jobs[future] = job
        future.add_done_callback(self._finished.put)

    def next_result(self) -> tuple[tasks.Job, Any]:
        future = self._finished.get()
        return self._jobs.pop(future), future.result()

    def cancel(self) -> None:
        for future in self._jobs:
            future.cancel()


def run_on(
    executor: Any, series: Floats, request: dict[str, Any], report: Progress | None
) -> dict[str, Any]:
    task = {key: request[key] for key in ("test", "settings", "threshold")}
    workers = _workers_of(executor, task)
    size = min(max(len(series) // _BLOCKS, _SMALLEST_BLOCK), _LARGEST_BLOCK)
    run = _core.ScreenRun(series, request, size)
    done = 0

    def collect_down_to(limit: int) -> None:
        nonlocal done
        while len(workers) > limit:
            job, found = workers.next_result()
            run.add_pairs(*found)
            done += job.pair_count
            if report is not None:
                report(done, run.pair_count())

    try:
        while (stage := run.next_stage()) is not None:
            length, stage_pairs, cleaning, plans, jobs = stage
            done += 0 if jobs else stage_pairs
            blocks = workers.prepare([(task, cleaning, *plan) for plan in plans], run)
            for x, y, *pairs in jobs:
                workers.start(tasks.Job(task, length, stage_pairs, blocks[x], blocks[y], *pairs))
                collect_down_to(workers.in_flight)
        collect_down_to(0)
    finally:
        workers.cancel()
    return run.finish()


def _workers_of(executor: Any, task: dict[str, Any]) -> Any:
    distributed = sys.modules.get("distributed")
    if distributed is not None and isinstance(executor, distributed.Client):
        from tsdep._screen.cluster import Cluster

        return Cluster(executor)
    if not isinstance(executor, concurrent.futures.Executor):
        raise InputError(
            f"executor is {executor!r}; give a concurrent.futures executor or a "
            "dask.distributed Client"
        )
    if isinstance(executor, concurrent.futures.ProcessPoolExecutor):
        try:
            pickle.dumps(task)
        except (pickle.PicklingError, AttributeError, TypeError) as error:
            raise InputError(
                f"the model cannot be sent to another process ({error}); define its function at "
                "the top level of a module"
            ) from None
    return _Pool(executor)
