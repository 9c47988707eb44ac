"""The sign of a lag means the same everywhere, and impossible lags are refused at once."""

import numpy as np
import pytest
from awkward import LAG_TESTS, PAIR_TESTS, SUBJECTS, each, findings, linked_pair
from numpy.testing import assert_allclose, assert_array_equal

import tsdep
from tsdep import fdel

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")

FOLLOWER, LEADER = linked_pair(1500)
X, Y = linked_pair()


@each([*PAIR_TESTS, "analyze"])
def test_dependence_only_at_a_negative_lag_is_found(name):
    assert SUBJECTS[name].call(LEADER, FOLLOWER).pvalue < 0.01


@each([*LAG_TESTS, "cross_correlation"])
def test_a_negative_lag_means_that_x_leads(name):
    result = SUBJECTS[name].call(LEADER, FOLLOWER)
    assert result.peak_lag == -3
    assert "x leads y by 3 steps" in " ".join(str(result).split())


@each(LAG_TESTS, but=["koch_yang_test"])
def test_only_the_right_direction_finds_a_lead(name):
    assert LAG_TESTS[name](LEADER, FOLLOWER, direction="x_leads").pvalue < 0.01
    assert LAG_TESTS[name](LEADER, FOLLOWER, direction="y_leads").pvalue > 0.001


@each(PAIR_TESTS)
@pytest.mark.parametrize("calibration", ["auto", "asymptotic", "mixture", "shift"])
def test_swapping_mirrors_the_lags_and_keeps_the_pvalue(name, calibration):
    one, other = (PAIR_TESTS[name](*pair, calibration=calibration) for pair in ((X, Y), (Y, X)))
    assert other.logpvalue == pytest.approx(one.logpvalue, rel=1e-7)
    if name in LAG_TESTS:
        assert_array_equal(other.lags, -one.lags[::-1])
        assert_allclose(other.contributions, one.contributions[::-1], atol=1e-7)


def test_swapping_mirrors_the_correlogram_and_the_phase():
    assert_allclose(
        tsdep.cross_correlation(Y, X).values, tsdep.cross_correlation(X, Y).values[::-1]
    )
    assert_allclose(tsdep.periodogram(Y, X).values, tsdep.periodogram(X, Y).values.conj())


TOO_MANY = {
    **dict.fromkeys(("haugh_test", "koch_yang_test", "cross_correlation"), "max_lag"),
    **dict.fromkeys(("spectral_test", "ecf_test", "hong_test", "coherence"), "bandwidth"),
    **dict.fromkeys(("nbls", "local_whittle"), "bandwidth"),
    "fdel.white_noise_test": "lags",
}


@each(TOO_MANY)
@pytest.mark.parametrize("count", [241, 2**31 - 1, 10**30, -1])
def test_more_lags_than_observations_are_refused(name, count):
    with pytest.raises(tsdep.InputError, match=TOO_MANY[name]):
        findings(name, X, Y, **{TOO_MANY[name]: count})


@pytest.mark.parametrize("count", [241, 2**31 - 1, 10**30])
@pytest.mark.parametrize(
    "call",
    [
        lambda k: tsdep.hong_test(X, Y, prewhiten=k),
        lambda k: tsdep.koch_yang_test(X, Y, span=k),
        lambda k: tsdep.whittle(X, tsdep.ARFIMA(k)),
        lambda k: tsdep.spectral_test(X, Y, model=tsdep.ARMA(0, k)),
        lambda k: fdel.fit(X, fdel.autocorrelation(k)),
        lambda k: fdel.fit(X, fdel.autocorrelation(range(1, k))),
    ],
    ids=["prewhiten", "span", "ar", "ma", "one lag", "all lags"],
)
def test_an_order_past_the_observations_is_refused(call, count):
    with pytest.raises(tsdep.InputError):
        call(count)


@each()
def test_a_series_past_the_length_limit_is_refused_before_it_is_copied(name):
    endless = np.broadcast_to(np.float32(1), 10**11)
    with pytest.raises(tsdep.InputError, match="limit"):
        findings(name, endless, endless)


@each()
@pytest.mark.parametrize("n", [1, 2, 3, 5, 16, 17, 20, 21])
def test_a_very_short_series_gives_finite_findings_or_a_clear_error(name, n):
    try:
        result = SUBJECTS[name].call(X[:n], Y[:n])
    except tsdep.InputError as error:
        assert "short" in str(error) or "observations" in str(error)
    else:
        assert not np.isnan(np.asarray(SUBJECTS[name].numbers(result), dtype=float)).any()
