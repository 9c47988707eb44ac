"""Hong's Q, Haugh's and Koch and Yang's tests, the cross-correlation, and prewhitening."""

import numpy as np
import pytest
from scipy import stats
from statsmodels.tsa.stattools import ccf

import tsdep
from reference import hong
from reference.kernels import KERNELS

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")

LAG_TESTS = [tsdep.ecf_test, tsdep.hong_test, tsdep.haugh_test, tsdep.koch_yang_test]


@pytest.fixture
def pair(rng):
    x, y = tsdep.simulate.arfima(150, ar=[0.5, -0.2], size=2, rng=rng)
    return 3 + x, y + 0.2 * np.roll(x, 2)


@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize("direction", ["both", "x_leads", "y_leads"])
@pytest.mark.parametrize("orders", [(0, 0), (3, 3), (1, 4)])
def test_hongs_q_equals_its_formula(kernel, direction, orders, pair):
    result = tsdep.hong_test(*pair, prewhiten=orders, kernel=kernel, direction=direction)
    expected = hong.hong(*hong.residual_pair(*pair, *orders), 8, kernel, direction)
    assert result.statistic == pytest.approx(expected, abs=1e-9)
    assert result.contributions.sum() == pytest.approx(expected, abs=1e-9)
    assert (result.nobs, result.orders, result.bandwidth) == (150 - max(orders), orders, 8)


@pytest.mark.parametrize("modified", [True, False])
@pytest.mark.parametrize("direction", ["both", "x_leads", "y_leads"])
@pytest.mark.parametrize("max_lag", [1, 6, 147])
def test_haughs_statistics_equal_their_formulas(modified, direction, max_lag, pair):
    options = {"max_lag": max_lag, "modified": modified, "direction": direction}
    result = tsdep.haugh_test(*pair, prewhiten=2, calibration="asymptotic", **options)
    expected = hong.haugh(*hong.residual_pair(*pair, 2, 2), **options)
    assert result.statistic == pytest.approx(expected, rel=1e-9)
    assert result.pvalue == pytest.approx(stats.chi2.sf(expected, len(result.lags)), rel=1e-7)
    assert list(result.lags) == list(hong.lags_of(max_lag, direction))


@pytest.mark.parametrize("span", range(13))
def test_koch_and_yangs_statistic_equals_its_formula_at_every_span(span, pair):
    result = tsdep.koch_yang_test(
        *pair, max_lag=6, span=span, prewhiten=2, calibration="asymptotic"
    )
    expected = hong.koch_yang(*hong.residual_pair(*pair, 2, 2), 6, span)
    assert result.statistic == pytest.approx(expected, rel=1e-9)
    assert result.contributions.sum() == pytest.approx(expected, rel=1e-9)
    a = hong.window_matrix(6, span).T @ hong.window_matrix(6, span)
    beta, degrees = np.sum(a * a) / np.trace(a), np.trace(a) ** 2 / np.sum(a * a)
    assert result.pvalue == pytest.approx(stats.chi2.sf(expected / beta, degrees), rel=1e-7)


def test_shift_pvalues_are_ranks_among_circular_statistics(pair):
    u, v = (hong.standardized(s) for s in pair)
    n, lags = len(u), hong.lags_of(4)
    r = np.array([np.roll(u, -j) @ v for j in range(n)])
    windows = np.array([r[(lags + shift) % n] for shift in range(n)])
    for test, options, sums in [
        (tsdep.haugh_test, {"max_lag": 4}, np.sum(windows**2, 1)),
        (tsdep.hong_test, {"bandwidth": 4}, windows**2 @ (1 - np.abs(lags) / 4) ** 2),
        (
            tsdep.koch_yang_test,
            {"max_lag": 4, "span": 2},
            np.sum((windows @ hong.window_matrix(4, 2).T) ** 2, 1),
        ),
    ]:
        result = test(*pair, prewhiten=None, calibration="shift", **options)
        assert result.pvalue == np.mean(sums >= sums[0])


@pytest.mark.parametrize(("n", "max_lag"), [(50, 49), (3000, 10), (40_000, 300)])
def test_the_cross_correlation_matches_statsmodels(n, max_lag, rng):
    x, y = rng.standard_normal((2, n))
    result = tsdep.cross_correlation(x, y, max_lag=max_lag)
    ahead, behind = (ccf(a, b, adjusted=False, nlags=max_lag + 1) for a, b in ((x, y), (y, x)))
    assert result.values == pytest.approx(np.r_[behind[:0:-1], ahead], abs=1e-12)
    assert result.band == pytest.approx(stats.norm.ppf(0.975) / np.sqrt(n))


def test_the_adjusted_band_follows_bartletts_formula(rng):
    x, y = tsdep.simulate.arfima(200_000, ar=[0.8], size=2, rng=rng)
    result = tsdep.cross_correlation(x, y)
    assert result.adjusted_band / result.band == pytest.approx(np.sqrt(1.64 / 0.36), rel=0.02)


def test_the_gas_rate_leads_co2_by_five_steps(gas_furnace):
    result = tsdep.cross_correlation(gas_furnace.co2, gas_furnace.gas_rate)
    assert result.peak_lag == 5
    assert result.values[result.lags == 5] == pytest.approx(-0.9503, abs=5e-5)
    assert "gas_rate leads co2 by 5 steps" in " ".join(str(result).split())
    assert tsdep.haugh_test(gas_furnace.co2, gas_furnace.gas_rate).peak_lag in (3, 4, 5)


@pytest.mark.parametrize("test", LAG_TESTS)
def test_the_summary_says_who_leads_and_by_how_much(test, rng):
    x, noise = rng.standard_normal((2, 500))
    result = test(x, np.roll(x, 2) + noise)
    assert result.peak_lag == -2
    assert "x leads y by 2 steps" in " ".join(str(result).split())


def test_a_chosen_order_keeps_every_residual_and_ignores_the_partner(rng):
    x = tsdep.simulate.arfima(2000, ar=[0.6, -0.4, 0.3], rng=rng)
    residuals = np.r_[np.zeros(3), hong.ar_residuals(x, 3)]
    result = tsdep.cross_correlation(x, residuals, prewhiten="ar", max_lag=0)
    assert (result.nobs, result.orders) == (2000, (3, 0))
    assert result.values[0] > 0.995


def test_the_first_residuals_have_the_variance_of_the_rest(rng):
    # Correlating with an impulse reads one residual off.
    impulse = np.r_[1.0, np.zeros(399)]
    series = tsdep.simulate.arfima(400, ar=[0.9], size=1500, rng=rng)
    first = [
        tsdep.cross_correlation(x, impulse, prewhiten="ar", max_lag=0).values[0] for x in series
    ]
    assert 400 * np.var(first) == pytest.approx(1, abs=0.15)


def test_arfima_prewhitening_finds_the_memory_and_the_innovations(rng):
    innovations = rng.standard_normal(5000)
    x = tsdep.fractional_difference(innovations, -0.35)
    result = tsdep.cross_correlation(x, innovations, prewhiten="arfima")
    assert result.memory == pytest.approx((0.35, 0), abs=0.04)
    assert result.values[result.lags == 0] > 0.995


@pytest.mark.parametrize("test", LAG_TESTS)
@pytest.mark.parametrize("prewhiten", ["ar", 2, 7])
@pytest.mark.parametrize(
    "exact", [np.arange(200.0), np.sin(np.arange(200) * 0.3), 0.9 ** np.arange(200), [1, 5] * 100]
)
def test_a_series_that_its_autoregression_explains_is_refused(test, prewhiten, exact, rng):
    with pytest.raises(tsdep.InputError, match="y is explained perfectly"):
        test(rng.standard_normal(200), exact, prewhiten=prewhiten)


@pytest.mark.parametrize(
    ("test", "options", "words"),
    [
        (tsdep.hong_test, {"prewhiten": "garch"}, "prewhiten is 'garch'"),
        (tsdep.hong_test, {"prewhiten": True}, "prewhiten is True"),
        (tsdep.hong_test, {"prewhiten": -1}, "order in prewhiten is -1"),
        (tsdep.hong_test, {"prewhiten": (2, 50)}, "give one from 0 to 33"),
        (tsdep.haugh_test, {"max_lag": 100}, "max_lag is 100"),
        (tsdep.haugh_test, {"max_lag": 2.5}, "max_lag is 2.5"),
        (tsdep.haugh_test, {"max_lag": 0, "direction": "x_leads"}, "no lag on one side"),
        (tsdep.haugh_test, {"modified": "no"}, "modified is 'no'"),
        (tsdep.koch_yang_test, {"max_lag": 3, "span": 7}, "span is 7"),
        (tsdep.cross_correlation, {"max_lag": 10**12}, "max_lag is 1000000000000"),
    ],
)
def test_an_impossible_option_is_named(test, options, words, rng):
    with pytest.raises(tsdep.InputError, match=words):
        test(*rng.standard_normal((2, 100)), **options)
