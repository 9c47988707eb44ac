import signal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import settings

import tsdep

settings.register_profile("tsdep", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("tsdep")


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture(autouse=True)
def _restore_the_thread_count():
    before = tsdep.get_num_threads()
    yield
    tsdep.set_num_threads(before)


def _outside_data(name):
    path = Path(__file__).parents[3] / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"{name} is not distributed with tsdep")
    return pd.read_csv(path)


@pytest.fixture(scope="session")
def nile():
    """The yearly minima of the Nile, 622-1284."""
    return _outside_data("nile_minima.csv").iloc[:, -1].to_numpy(dtype=float)


@pytest.fixture(scope="session")
def gas_furnace():
    """Box and Jenkins's series J, with the columns gas_rate and co2."""
    return _outside_data("gas_furnace_series_j.csv")


def pytest_configure():
    # A job that a script starts in the background ignores SIGINT, which the Ctrl-C tests send.
    signal.signal(signal.SIGINT, signal.default_int_handler)
