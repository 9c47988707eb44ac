import os
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

import tsdep


def run_python(code, **environment):
    return subprocess.check_output([sys.executable, "-c", code], env=os.environ | environment)


def test_importing_and_testing_load_no_heavy_package():
    code = (
        "import sys, numpy, tsdep; tsdep.hong_test(*numpy.random.rand(2, 99));"
        "print([m for m in ('pandas', 'matplotlib', 'scipy', 'tqdm') if m in sys.modules])"
    )
    assert run_python(code).strip() == b"[]"


def test_the_thread_count_can_be_set_within_limits():
    tsdep.set_num_threads(3)
    assert tsdep.get_num_threads() == 3
    for count in (0, 1.5, 10**6):
        with pytest.raises(tsdep.InputError, match="number of threads"):
            tsdep.set_num_threads(count)


@pytest.mark.parametrize(
    ("shape", "call"),
    [
        ((2, 2_000_000), lambda data: tsdep.ecf_test(*data, weight="laplace", kernel="daniell")),
        ((2, 5_000_000), lambda data: tsdep.ecf_test(*data, weight="laplace", scale=4)),
        ((1000, 3000), lambda data: tsdep.screen(data, test="ecf")),
    ],
)
def test_ctrl_c_stops_a_call_that_would_take_minutes(shape, call, rng):
    """The timer's thread can send the signal only because the call has released the GIL."""
    data = rng.standard_t(4, shape)
    finished = []
    timer = threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        finished.append(call(data))
        time.sleep(1)
    assert not finished
    assert np.isfinite(tsdep.ecf_test(*rng.standard_normal((2, 10_000))).statistic)


@pytest.mark.parametrize(
    "call",
    [
        "tsdep.spectral_test(x, y)",
        "tsdep.hermite.coefficients(lambda z: (time.sleep(0.001), np.abs(z))[1], 5)",
    ],
)
def test_the_process_exits_cleanly_while_daemon_threads_compute(call):
    code = f"""
import threading, time, numpy as np, tsdep
x, y = np.random.default_rng(0).normal(size=(2, 5000))
def work():
    while True:
        {call}
        started.set()
started = threading.Event()
for _ in range(3):
    threading.Thread(target=work, daemon=True).start()
print(started.wait(20))
"""
    assert run_python(code).strip() == b"True"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("threads", [1, 8])
def test_running_out_of_memory_is_an_exception_at_any_limit(threads):
    """A prime length has FFTW allocate most of the memory, and each thread needs a stack."""
    code = f"""
import resource, numpy as np, tsdep
x = np.random.default_rng(0).normal(size=200_003)
tsdep.set_num_threads({threads})
tsdep.periodogram(x[:100])
outcomes = []
for megabytes in range(2, 44, 4):
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + megabytes * 2**20, resource.RLIM_INFINITY))
    try:
        tsdep.periodogram(x)
        tsdep.hong_test(x[1:], x[:-1])
        outcomes.append("done")
    except MemoryError:
        outcomes.append("refused")
    resource.setrlimit(resource.RLIMIT_AS, (resource.RLIM_INFINITY,) * 2)
print(outcomes[0], len(tsdep.periodogram(x).values))
"""
    assert run_python(code).split() == [b"refused", b"100001"]


@pytest.mark.skipif(not tsdep.build_info()["openmp"], reason="threadpoolctl acts through OpenMP")
@pytest.mark.parametrize("initial", ["1", "2"])
def test_the_limits_of_threadpoolctl_hold_before_and_after_setting_the_count(initial):
    pytest.importorskip("threadpoolctl")
    code = """
import tsdep
from threadpoolctl import threadpool_limits
def show():
    print(tsdep.get_num_threads())
with threadpool_limits(1): show()
tsdep.set_num_threads(4); show()
with threadpool_limits(1): show()
with threadpool_limits(2):
    tsdep.set_num_threads(6); show()
with threadpool_limits(8): show()
show()
"""
    assert run_python(code, OMP_NUM_THREADS=initial).split() == b"1 4 1 2 6 6".split()
