"""A screen of 5,000 tasks on a local Dask cluster, which loses a worker on the way."""

import os
import signal

import psutil
from distributed import Client, LocalCluster

import tsdep
from bench.montecarlo import generator


def run(quick: bool) -> None:
    # Each of these starts gives a stage, in which one block meets those of all the earlier starts.
    starts = 8 if quick else 84
    data = generator("cluster").standard_normal((160, 24 * 16))
    for column in range(data.shape[1]):
        data[: column % starts, column] = float("nan")
        data[len(data) - column // starts % 3 :, column] = float("nan")
    process, sizes = psutil.Process(), []
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        victim = next(iter(client.run(os.getpid).values()))

        def watch(done: int, total: int) -> None:
            sizes.append(process.memory_info().rss / 1e6)
            if len(sizes) == 100:
                os.kill(victim, signal.SIGKILL)

        result = tsdep.screen(
            data, test="hong", threshold=0.01, adjust=None, executor=client, progress=watch
        )
    same = result == tsdep.screen(data, test="hong", threshold=0.01, adjust=None)
    quarters = ", ".join(f"{sizes[(len(sizes) - 1) * k // 4]:.0f}" for k in range(5))
    print(f"{len(sizes)} comparisons; equal to the local result: {same}")
    print(f"The memory of the client and its scheduler, in MB, by quarters: {quarters}")
