"""Every public function that takes series, called alike, for the tests of awkward input."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pytest

import tsdep
from tsdep import fdel


class Subject(NamedTuple):
    call: Callable  # of (x, y, **options); functions of one series ignore y
    numbers: Callable  # of the result: its findings, free of the series' units
    pair: bool = False


def _test_numbers(result):
    return [result.statistic, result.logpvalue]


def _of_one(function, *arguments, **settings):
    return lambda x, y, **options: function(x, *arguments, **settings | options)


def _of_two(function, **settings):
    return lambda x, y, **options: function(x, y, **settings | options)


def _screen(x, y, **options):
    """Of two columns, where the failure of either leaves nothing to test."""
    result = tsdep.screen({"x": x, "y": y}, **options)
    for reason in result.failed.values():
        raise tsdep.InputError(reason)
    return result


def _shape(values):
    return np.abs(values) / np.abs(values).max()


LAG_TESTS = {
    "ecf_test": tsdep.ecf_test,
    "ecf_test(2, 2)": _of_two(tsdep.ecf_test, moments=(2, 2)),
    "hong_test": tsdep.hong_test,
    "haugh_test": tsdep.haugh_test,
    "koch_yang_test": tsdep.koch_yang_test,
}
PAIR_TESTS = LAG_TESTS | {"spectral_test": tsdep.spectral_test}

SUBJECTS = {
    **{name: Subject(call, _test_numbers, pair=True) for name, call in PAIR_TESTS.items()},
    "analyze": Subject(tsdep.analyze, lambda r: [r.logpvalue, *r.memory], pair=True),
    "clean": Subject(_of_one(tsdep.clean), lambda r: r.shocks),
    "screen": Subject(_screen, lambda r: [r.statistic[0, 1], r.logpvalue[0, 1]], pair=True),
    "cross_correlation": Subject(tsdep.cross_correlation, lambda r: r.values, pair=True),
    "cross-periodogram": Subject(tsdep.periodogram, lambda r: _shape(r.values), pair=True),
    "coherence": Subject(tsdep.smoothed_spectrum, lambda r: r.coherence, pair=True),
    "nbls": Subject(tsdep.nbls, lambda r: [r.theta, r.ols, r.memory_x], pair=True),
    "nbls(power=2)": Subject(_of_two(tsdep.nbls, power=2), lambda r: [r.theta, r.ols], pair=True),
    "periodogram": Subject(_of_one(tsdep.periodogram), lambda r: _shape(r.values)),
    "smoothed_spectrum": Subject(_of_one(tsdep.smoothed_spectrum), lambda r: _shape(r.values)),
    "whittle": Subject(_of_one(tsdep.whittle), lambda r: [r.params["d"], r.stderr["d"]]),
    "local_whittle": Subject(_of_one(tsdep.local_whittle), lambda r: [r.d]),
    "exact local_whittle": Subject(_of_one(tsdep.local_whittle, exact=True), lambda r: [r.d]),
    "robust local_whittle": Subject(
        _of_one(tsdep.local_whittle, shifts=True), lambda r: [r.d, *r.conf_int()]
    ),
    "detrended local_whittle": Subject(_of_one(tsdep.local_whittle, detrend=1), lambda r: [r.d]),
    "bootstrap local_whittle": Subject(
        _of_one(tsdep.local_whittle, bandwidth="bootstrap"), lambda r: [r.d, r.stderr]
    ),
    "spurious_memory_test": Subject(_of_one(tsdep.spurious_memory_test), _test_numbers),
    "fdel.fit": Subject(
        _of_one(fdel.fit, fdel.autocorrelation([1, 2]), draws=19),
        lambda r: [*r.params, *r.conf_int().flat],
    ),
    "fdel.log_ratio": Subject(_of_one(fdel.log_ratio, fdel.autocorrelation(1), 0.1), lambda r: [r]),
    "fdel.white_noise_test": Subject(_of_one(fdel.white_noise_test, draws=99), _test_numbers),
    "fdel.goodness_of_fit": Subject(
        _of_one(fdel.goodness_of_fit, tsdep.ARMA(1), draws=99), _test_numbers
    ),
    "fractional_difference": Subject(_of_one(tsdep.fractional_difference, 0.3), _shape),
}
PAIRS = [name for name, subject in SUBJECTS.items() if subject.pair]


def each(names=SUBJECTS, *, but=()):
    assert set(but) <= set(names)
    return pytest.mark.parametrize("name", [name for name in names if name not in but])


def findings(name, x, y, **options):
    subject = SUBJECTS[name]
    numbers = np.asarray(subject.numbers(subject.call(x, y, **options)), dtype=float)
    assert np.isfinite(numbers).all()
    return numbers


def linked_pair(n=240):
    """x follows y by three steps."""
    y, noise = np.random.default_rng(n).standard_normal((2, n + 3))
    return y[:-3] + noise[3:], y[3:]
