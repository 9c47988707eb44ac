"""What must hold wherever the threads come from: either OpenMP runtime, or none."""

import os
import subprocess
import sys

import pytest

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc, or sets the affinity")

THREADED_CALL = """
import os, numpy as np, tsdep
data = np.random.default_rng(0).normal(size=(2000, 60))
def threads_after_a_call():
    tsdep.screen(data, progress=False)
    return len(os.listdir("/proc/self/task"))
"""


def numbers_printed(code, **environment):
    inherited = {name: value for name, value in os.environ.items() if name != "OMP_NUM_THREADS"}
    environment = inherited | {"OPENBLAS_NUM_THREADS": "1"} | environment
    printed = subprocess.check_output([sys.executable, "-uc", code], env=environment, timeout=600)
    return [int(word) for word in printed.split()]


@pytest.mark.parametrize("setting", ["3", "3,2"])
def test_omp_num_threads_is_the_default(setting):
    code = "import tsdep; print(tsdep.get_num_threads())"
    assert numbers_printed(code, OMP_NUM_THREADS=setting) == [3]


@on_linux
def test_the_default_is_within_the_cores_that_the_process_may_use():
    code = """
import os
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
import tsdep
print(tsdep.get_num_threads())
"""
    assert numbers_printed(code) == [1]


@on_linux
def test_a_forked_child_keeps_the_count_and_starts_threads_of_its_own():
    code = f"""{THREADED_CALL}
alone = threads_after_a_call()
tsdep.set_num_threads(4)
print(threads_after_a_call() - alone)
if os.fork() == 0:
    print(tsdep.get_num_threads(), threads_after_a_call())
    os._exit(0)
print(os.wait()[1], tsdep.get_num_threads())
"""
    assert numbers_printed(code, OMP_NUM_THREADS="1") == [3, 4, 4, 0, 4]
