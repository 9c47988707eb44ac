import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tsdep

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")

every_test = pytest.mark.parametrize(
    "test",
    [tsdep.spectral_test, tsdep.ecf_test, tsdep.hong_test, tsdep.haugh_test, tsdep.koch_yang_test],
)
scales = st.builds(lambda sign, e: sign * 10.0**e, st.sampled_from([-1, 1]), st.integers(-100, 100))


@st.composite
def pairs(draw, lengths=st.integers(16, 400)):  # noqa: B008
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    x, y = rng.standard_t(draw(st.sampled_from([3, 30])), (2, draw(lengths)))
    return x + 0.5 * np.roll(x, 1), y + draw(st.sampled_from([0, 0.3])) * np.roll(x, 2)


@every_test
@given(pair=pairs(), scale=scales, shift=st.floats(-100, 100))
def test_units_do_not_matter(test, pair, scale, shift):
    x, y = pair
    before, after = test(x, y), test(scale * (x + shift), y)
    assert after.statistic == pytest.approx(before.statistic, rel=1e-6, abs=1e-6)
    assert after.logpvalue == pytest.approx(before.logpvalue, rel=1e-6, abs=1e-6)


@every_test
@given(pair=pairs())
def test_the_order_of_the_series_does_not_matter(test, pair):
    forward, backward = test(*pair), test(*pair[::-1])
    assert backward.statistic == pytest.approx(forward.statistic, rel=1e-9, abs=1e-9)
    assert backward.logpvalue == pytest.approx(forward.logpvalue, rel=1e-9, abs=1e-9)
    assert 0 < forward.pvalue <= 1


@every_test
@given(
    pair=pairs(st.sampled_from([4096, 9001, 40_000])),
    threads=st.integers(2, 5),
    calibration=st.sampled_from(["mixture", "mixture", "shift"]),
)
@settings(max_examples=6)
def test_the_thread_count_changes_no_bit(test, pair, threads, calibration):
    results = []
    for count in (1, threads):
        tsdep.set_num_threads(count)
        results.append(test(*pair, calibration=calibration))
    assert results[0] == results[1]


@pytest.mark.parametrize("test", ["spectral", "ecf"])
def test_the_thread_count_changes_no_bit_of_a_screen_or_a_simulation(test):
    results = []
    for count in (1, 3):
        tsdep.set_num_threads(count)
        results.append(tsdep.screen(tsdep.simulate.fgn(600, size=40, rng=1).T, test=test))
    assert results[0] == results[1]
