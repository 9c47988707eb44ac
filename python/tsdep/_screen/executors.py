"""A screen's tasks on a concurrent.futures executor or a Dask cluster, which do all scheduling."""

import concurrent.futures
import pickle
import sys
from collections.abc import Callable, Iterator
from typing import Any

from tsdep import _core
from tsdep._errors import InputError
from tsdep._options import Floats
from tsdep._screen.progress import Progress

# Enough blocks to keep many workers busy, each large enough to be worth sending.
_BLOCKS = 24
_SMALLEST_BLOCK, _LARGEST_BLOCK = 16, 1024


def _prepare(request: dict[str, Any], values: Floats, *plan: Any) -> _core.PreparedBlock:
    return _core.prepare_block(request, values, *plan)


def _outcomes(block: _core.PreparedBlock) -> _core.PreparedBlock:
    return block.outcomes()


def _compare(*arguments: Any) -> tuple[Any, int, int]:
    return _core.compare_blocks(*arguments)


class _Pool:
    """A plain executor has no memory on its workers, so each job carries its two blocks."""

    in_flight = 256

    def __init__(self, executor: Any) -> None:
        self.executor = executor

    def prepare(self, request: dict[str, Any], plans: list[Any], run: _core.ScreenRun) -> list[Any]:
        futures = [self.submit(_prepare, request, *plan) for plan in plans]
        try:
            blocks = [future.result() for future in futures]
        finally:
            self.cancel(futures)
        for block in blocks:
            run.add_outcomes(block)
        return blocks

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        return self.executor.submit(function, *arguments)

    def finished(self, futures: list[Any]) -> Any:
        return concurrent.futures.wait(futures, return_when="FIRST_COMPLETED").done

    def cancel(self, futures: list[Any]) -> None:
        for future in futures:
            future.cancel()


class _Cluster(_Pool):
    """Blocks stay on the workers as futures. Their raw values are part of their tasks, and not
    scattered, so that Dask can make a block again when its worker is lost."""

    in_flight = 2048

    def prepare(self, request: dict[str, Any], plans: list[Any], run: _core.ScreenRun) -> list[Any]:
        blocks = [self.submit(_prepare, request, *plan) for plan in plans]
        for outcomes in self.executor.gather([self.submit(_outcomes, block) for block in blocks]):
            run.add_outcomes(outcomes)
        return blocks

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Any:
        return self.executor.submit(function, *arguments, pure=False)

    def finished(self, futures: list[Any]) -> Any:
        import distributed

        return distributed.wait(futures, return_when="FIRST_COMPLETED").done

    def cancel(self, futures: list[Any]) -> None:
        self.executor.cancel(futures)


def run_on(
    executor: Any, series: Floats, request: dict[str, Any], report: Progress | None
) -> dict[str, Any]:
    task = {key: request[key] for key in ("test", "settings", "threshold")}
    workers = _workers_of(executor, task)
    size = min(max(len(series) // _BLOCKS, _SMALLEST_BLOCK), _LARGEST_BLOCK)
    run = _core.ScreenRun(series, request, size)
    running: dict[Any, int] = {}
    done = 0

    def collect_down_to(limit: int) -> None:
        nonlocal done
        while len(running) > limit:
            for future in workers.finished(list(running)):
                run.add_pairs(*future.result())
                done += running.pop(future)
                if report is not None:
                    report(done, run.pair_count())

    try:
        for length, stage_pairs, plans, jobs in _stages(run):
            done += 0 if jobs else stage_pairs
            blocks = workers.prepare(task, plans, run)
            for x, y, which, pair_count in jobs:
                arguments = task, length, stage_pairs, blocks[x], blocks[y], which
                running[workers.submit(_compare, *arguments)] = pair_count
                collect_down_to(workers.in_flight)
        collect_down_to(0)
    finally:
        workers.cancel(list(running))
    return run.finish()


def _stages(run: _core.ScreenRun) -> Iterator[tuple[int, int, list[Any], list[Any]]]:
    while (stage := run.next_stage()) is not None:
        yield stage


def _workers_of(executor: Any, task: dict[str, Any]) -> _Pool:
    distributed = sys.modules.get("distributed")
    if distributed is not None and isinstance(executor, distributed.Client):
        return _Cluster(executor)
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
