"""A short way through the bindings, for `./dev sanitize` above all."""

import gc
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from awkward import each, findings, linked_pair
from numpy.testing import assert_array_equal
from test_stored import one_of_each

import tsdep

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")


def test_every_kind_of_result_outlives_what_it_was_made_from():
    results = one_of_each()
    gc.collect()
    for result in results:
        assert str(pickle.loads(pickle.dumps(result))) == str(result)


@each()
def test_an_array_is_read_by_its_strides(name):
    x, y = linked_pair(480)
    x, y = x[::2], y[::-2]
    assert_array_equal(findings(name, x, y), findings(name, x.copy(), y.copy()))


def test_a_callback_may_keep_its_argument_or_raise():
    kept = []

    def keep(z):
        kept.append((z, z.copy()))
        return z**2

    assert tsdep.hermite.rank(keep) == 2
    assert kept and all(np.array_equal(*pair) for pair in kept)
    with pytest.raises(ZeroDivisionError):
        tsdep.hermite.coefficients(lambda z: 1 // 0, 3)


@pytest.mark.parametrize("name", ["arfima", "fgn"])
def test_a_row_of_a_batch_keeps_the_batch_alive(name):
    simulate = getattr(tsdep.simulate, name)
    row = simulate(5000, size=3, rng=0)[2]
    gc.collect()
    assert_array_equal(row, simulate(5000, size=3, rng=0)[2])


@pytest.mark.parametrize("test", ["ecf", "analyze"])
def test_a_screen_survives_the_way_to_a_worker_and_back(test, rng):
    data = rng.normal(size=(200, 5))
    with ThreadPoolExecutor(2) as pool:
        sent = tsdep.screen(data, test=test, executor=pool)
    assert_array_equal(sent.pvalue, tsdep.screen(data, test=test).pvalue)
