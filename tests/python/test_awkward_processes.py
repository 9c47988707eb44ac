"""Worker processes and threads get the parent's answers, also after it has used its own threads."""

import multiprocessing
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from awkward import SUBJECTS, each, findings, linked_pair
from numpy.testing import assert_array_equal

import tsdep

pytestmark = [
    pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning"),
    pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning"),
]

# Long enough for the work to be split among threads.
X, Y = linked_pair(70_000)


def work(name):
    tsdep.set_num_threads(2)
    return findings(name, X, Y)


@pytest.fixture(scope="module")
def expected():
    return [work(name) for name in SUBJECTS]


@pytest.mark.parametrize(
    "method", sorted({"fork", "spawn"} & {*multiprocessing.get_all_start_methods()})
)
def test_a_pool_of_processes_works_after_threaded_calls(expected, method):
    work("ecf_test")
    with multiprocessing.get_context(method).Pool(2) as pool:
        results = pool.map_async(work, SUBJECTS).get(timeout=120)
    for result, wanted in zip(results, expected, strict=True):
        assert_array_equal(result, wanted)


def test_calls_from_many_threads_do_not_disturb_each_other(expected):
    with ThreadPoolExecutor(4) as pool:
        for result, wanted in zip(pool.map(work, SUBJECTS), expected, strict=True):
            assert_array_equal(result, wanted)


@each()
def test_a_result_can_be_sent_between_processes(name):
    result = SUBJECTS[name].call(X[:200], Y[:200])
    copy = pickle.loads(pickle.dumps(result))
    assert str(copy) == str(result)
    assert_array_equal(SUBJECTS[name].numbers(copy), SUBJECTS[name].numbers(result))
