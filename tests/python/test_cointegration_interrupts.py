import itertools
import signal

import numpy as np
import pytest

import tsdep


def long_sum(rng):
    return lambda: tsdep.hermite.cross_moment([np.sign] * 5, 0.1, order=64)


def long_path(rng):
    y, x = rng.standard_normal(100_000), rng.standard_normal((100_000, 50))
    return lambda: tsdep.nbls(y, x)


def long_exact_fit(rng):
    x = np.cumsum(rng.standard_normal(2**20))
    return lambda: tsdep.local_whittle(x, bandwidth=2**19, exact=True)


@pytest.mark.parametrize("prepare", [long_sum, long_path, long_exact_fit])
def test_ctrl_c_stops_a_long_call(rng, prepare):
    call, alarms = prepare(rng), itertools.count()

    # A call that never looked for signals would see this handler run only once, at its end.
    def interrupt_on_the_sixth_alarm(number, frame):
        if next(alarms) == 5:
            raise KeyboardInterrupt

    before = signal.signal(signal.SIGALRM, interrupt_on_the_sixth_alarm)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.03, 0.03)
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
