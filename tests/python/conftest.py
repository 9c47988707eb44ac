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


@pytest.fixture(scope="session")
def sea_level():
    """Monthly, as used by Baum, Hurn and Lindsay (2020)."""
    return _outside_data("sealevel.csv")["Sea"].dropna().to_numpy()


@pytest.fixture(scope="session")
def nelson_plosser():
    return _outside_data("nelson_plosser_ext.csv")


@pytest.fixture(scope="session")
def dax_and_cac():
    """Daily log realised variances, in the columns GDAXI and FCHI."""
    return _outside_data("logrv_dax_cac.csv")[["GDAXI", "FCHI"]]


def pytest_configure():
    # A job that a script starts in the background ignores SIGINT, which the Ctrl-C tests send.
    signal.signal(signal.SIGINT, signal.default_int_handler)
