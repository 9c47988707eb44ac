import numpy as np
import pytest

import tsdep
from bench.studies._memory_series import contaminated, fractional
from reference import robust_memory
from tsdep import spurious_memory_test

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")


def rejected(batch, **options):
    return np.mean([spurious_memory_test(x, **options).pvalue <= 0.05 for x in batch])


@pytest.mark.parametrize(("trim", "known"), [(0.02, 0.9826), (0.05, 0.7631)])
def test_the_nile_minima_have_true_memory(nile, trim, known):
    test = spurious_memory_test(nile, trim=trim, prewhiten=False)
    assert (test.statistic, test.bandwidth) == (pytest.approx(known, abs=1e-4), 94)
    assert "no clear sign" in str(test)


@pytest.mark.parametrize(("n", "m", "trim"), [(40, 8, 0), (301, 100, 0.05), (500, 250, 0.3)])
def test_the_statistic_is_the_literal_one(n, m, trim, rng):
    x = contaminated(n, 0.2, 0, 2, 1, rng)[0]
    test = spurious_memory_test(x, bandwidth=m, trim=trim, prewhiten=False)
    assert test.statistic == pytest.approx(robust_memory.qu_statistic(x, m, trim), abs=1e-5)


def test_a_wide_band_gives_qus_critical_values_their_levels(rng):
    """A shift that grows takes the statistic past each of them."""
    noise, step = rng.normal(size=8192), np.arange(8192) > 3000
    tests = [
        spurious_memory_test(noise + size * step, bandwidth=4000, prewhiten=False)
        for size in np.linspace(0, 0.4, 60)
    ]
    curve = np.transpose(sorted((test.statistic, test.logpvalue) for test in tests))
    assert curve[0, 0] < 1.118
    levels = np.exp(np.interp([1.118, 1.252, 1.517], *curve))
    np.testing.assert_allclose(levels, [0.1, 0.05, 0.01], rtol=0.25)


def test_p_values_are_uniform_in_the_tail(rng):
    pvalues = [
        spurious_memory_test(x, prewhiten=False).pvalue for x in fractional(1024, 0, 4000, rng)
    ]
    for level in (0.01, 0.05, 0.25):
        assert np.mean(np.less(pvalues, level)) == pytest.approx(level, abs=0.005 + 0.2 * level)


def test_prewhitening_allows_for_dynamics_and_noise(rng):
    for batch in fractional(4096, 0.2, 150, rng, ar=0.8), contaminated(8192, 0.4, 5, 0, 150, rng):
        assert rejected(batch) < 0.08
        assert rejected(batch, prewhiten=False) > 0.4
    test = spurious_memory_test(fractional(2**16, 0.3, 1, rng, ar=0.6)[0])
    assert (test.d, test.ar) == pytest.approx((0.3, 0.6), abs=0.05)


def test_shifts_are_found_and_their_p_value_has_no_floor(rng):
    assert rejected(contaminated(8192, 0, 0, 6, 100, rng)) > 0.95
    test = spurious_memory_test(rng.normal(size=2**17) + (np.arange(2**17) > 50_000))
    assert -np.inf < test.logpvalue < -100
    assert "shifts=True" in str(test)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"trim": 0.6}, "from 0 to 0.5"),
        ({"bandwidth": 7}, "from 8 to 50"),
        ({"prewhiten": "no"}, "True"),
    ],
)
def test_bad_options_are_refused(options, words, rng):
    with pytest.raises(tsdep.InputError, match=words):
        spurious_memory_test(rng.normal(size=100), **options)
