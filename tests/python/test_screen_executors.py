import asyncio
import os
import signal
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster, get_task_stream

import tsdep

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")


@pytest.fixture
def panel(rng):
    data = rng.standard_t(4, (200, 60))
    data[:, 1] += data[:, 40]
    data[:, 7] = 1.0
    data[:30, 50:] = np.nan
    data[:, 20] = data[:, 20].cumsum()
    return data


@pytest.fixture
def client():
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        Client(cluster, set_as_default=False) as connected,
    ):
        yield connected


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, ProcessPoolExecutor])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"test": "ecf", "moments": (1, 0), "against": [1, 55]},
        {"test": "koch_yang", "threshold": 0.5},
    ],
)
def test_an_executor_gives_the_same_bits(pool, options, panel):
    expected = tsdep.screen(panel, **options)
    with pool(2) as executor:
        assert tsdep.screen(panel, executor=executor, **options) == expected


def test_a_model_that_cannot_be_pickled_is_refused(panel):
    with ProcessPoolExecutor(1) as executor, pytest.raises(tsdep.InputError, match="top level"):
        tsdep.screen(panel, executor=executor, model=lambda freq: 1.0)


def test_a_cluster_prepares_each_block_once_and_gives_the_same_bits(client, panel):
    assert tsdep.screen(panel, executor=client) == tsdep.screen(panel)
    with get_task_stream(client) as stream:
        tsdep.screen(panel[30:, 8:56], executor=client)
    kinds = Counter(task["key"].strip("_").partition("-")[0] for task in stream.data)
    assert (kinds["prepare"], kinds["compare"]) == (3, 6)


@pytest.mark.parametrize(
    ("rows", "test"), [(1000, "ecf"), (9000, "spectral")], ids=["small", "scattered"]
)
def test_losing_a_worker_in_mid_run_changes_nothing(client, rng, rows, test):
    data = rng.standard_normal((rows, 130))
    victims = [next(iter(client.run(os.getpid).values()))]
    killed_at = []

    def kill_a_worker(done, total):
        if victims:
            os.kill(victims.pop(), signal.SIGKILL)
            killed_at.append(done / total)

    result = tsdep.screen(data, test=test, executor=client, progress=kill_a_worker)
    assert killed_at[0] < 0.5
    assert result == tsdep.screen(data, test=test)


@pytest.mark.filterwarnings("error:Sending large graph")
def test_large_blocks_are_scattered_and_no_task_is_left_on_the_clients_loop(client, rng):
    async def tasks_on_the_loop():
        return len(asyncio.all_tasks())

    data = rng.standard_normal((90_000, 17))
    assert tsdep.screen(data, test="hong", executor=client) == tsdep.screen(data, test="hong")
    before = client.sync(tasks_on_the_loop)
    tsdep.screen(rng.standard_normal((50, 400)), test="hong", executor=client)  # 325 jobs
    assert client.sync(tasks_on_the_loop) < before + 20
