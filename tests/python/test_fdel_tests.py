"""The tests of white noise and of goodness of fit."""

import numpy as np
import pytest
from scipy import optimize, stats

import tsdep
from bench.nulls import NULLS
from reference.fdel import arfima_density, density_ratio, inverse_slopes, plain_ratio
from tsdep import ARFIMA, ARMA, FGN, AssumptionWarning, CustomModel, fdel, simulate

X = simulate.arfima(101, ar=[0.3], rng=0)


def flat(freq):
    return 1 / (2 * np.pi)


TESTS = {
    "white noise": fdel.white_noise_test,
    "known spectrum": lambda x, **options: fdel.goodness_of_fit(x, flat, **options),
    "model": lambda x, **options: fdel.goodness_of_fit(x, ARMA(1), **options),
}


def test_the_white_noise_statistic_is_the_papers():
    expected = plain_ratio(X, lambda freq: np.cos(np.outer(freq, np.arange(1, 11))))
    test = fdel.white_noise_test(X, calibration="asymptotic")
    assert (test.statistic, test.df, test.lags) == (pytest.approx(expected), 10, 10)
    assert test.pvalue == pytest.approx(stats.chi2.sf(expected, 10))


def test_the_simple_statistic_is_the_papers():
    def density(freq):
        return arfima_density(freq, 1.2, ar=0.3)

    expected = density_ratio(X, lambda freq: 1 / density(freq), density)
    test = fdel.goodness_of_fit(X, density, calibration="asymptotic")
    assert (test.statistic, test.df, test.fit) == (pytest.approx(expected), 1, None)


def test_the_composite_statistic_is_that_of_theorem_5():
    def density(theta, freq):
        return arfima_density(freq, theta[0], ar=theta[1])

    def ratio(theta):
        def g(freq):
            return np.c_[1 / density(theta, freq), inverse_slopes(density, theta, freq)[:, 1]]

        return density_ratio(X, g, lambda freq: density(theta, freq), squared=True)

    best = optimize.minimize(ratio, [1, 0.3], method="Nelder-Mead", options={"fatol": 1e-7})
    test = fdel.goodness_of_fit(X, ARMA(1), calibration="asymptotic")
    assert (test.statistic, test.df) == (pytest.approx(best.fun, abs=1e-6), 1)
    assert test.fit.params == tsdep.whittle(X, ARMA(1)).params


def test_a_custom_model_is_tested_as_the_built_in_one_is():
    custom = CustomModel(lambda t, freq: arfima_density(freq, ar=t[0]), [0.0], [(-0.99, 0.99)])
    ours, built_in = (fdel.goodness_of_fit(X, model, draws=50) for model in (custom, ARMA(1)))
    assert ours.statistic == pytest.approx(built_in.statistic, abs=1e-6)
    assert ours.pvalue == built_in.pvalue


@pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")
@pytest.mark.parametrize(
    ("test", "null", "n"),
    [
        ("white noise", "normal", 128),
        ("white noise", "long-memory volatility", 256),
        ("known spectrum", "normal", 64),
        ("model", "AR(0.9)", 64),
        ("model", "t(3)", 256),
    ],
)
def test_simulated_pvalues_hold_their_level(rng, test, null, n):
    pvalues = [TESTS[test](x, draws=9, rng=rng).pvalue for x in NULLS[null](800, n, rng)]
    assert stats.binomtest(int(np.sum(np.array(pvalues) <= 0.1)), 800, 0.1).pvalue > 0.001


@pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")
def test_the_simple_test_allows_for_leakage_from_a_sharp_peak(rng):
    pvalues = [
        fdel.goodness_of_fit(x, lambda w: arfima_density(w, ar=0.9), draws=19, rng=rng).pvalue
        for x in NULLS["AR(0.9)"](800, 64, rng)
    ]
    assert stats.binomtest(int(np.sum(np.array(pvalues) <= 0.05)), 800, 0.05).pvalue > 0.001


@pytest.mark.parametrize("test", TESTS.values(), ids=TESTS)
def test_a_false_null_is_rejected_at_the_floor_of_the_simulation(test):
    result = test(simulate.arfima(1000, ar=[0, 0, 0, 0.7], rng=0))
    assert (result.pvalue, result.draws, result.calibration) == (1 / 2000, 1999, "simulated")
    assert "may be smaller" in str(result)


@pytest.mark.parametrize("model", [ARFIMA(), ARFIMA("auto"), FGN()], ids=str)
def test_long_memory_models_fit_the_nile_and_white_noise_does_not(nile, model):
    with pytest.warns(AssumptionWarning):
        assert fdel.goodness_of_fit(nile, model, draws=99).pvalue > 0.05
    assert fdel.white_noise_test(nile, draws=99).pvalue == 0.01


@pytest.mark.parametrize("test", TESTS.values(), ids=TESTS)
def test_a_simulation_is_the_same_on_every_run_and_thread_count(test):
    x = simulate.arfima(200, rng=1)
    results = []
    for threads in (1, 2, 5):
        tsdep.set_num_threads(threads)
        results.append(test(x))
    assert results[0] == results[1] == results[2]
    assert results[0].draws < 1999
    assert test(x, rng=1) == test(x, rng=1) != test(x, rng=2)


@pytest.mark.parametrize("test", TESTS.values(), ids=TESTS)
def test_a_long_gaussian_series_takes_the_limit_law(rng, test):
    result = test(rng.standard_normal(20_000))
    assert (result.calibration, result.draws) == ("asymptotic", 0)


def test_a_long_series_with_clustered_volatility_takes_the_mixture(rng):
    x = NULLS["GARCH"](1, 10_000, rng)[0]
    test = fdel.white_noise_test(x)
    assert test.calibration == "mixture"
    u = stats.zscore(x)
    products = np.array([np.r_[np.zeros(k), u[k:] * u[:-k]] for k in range(1, 11)])
    limit = rng.chisquare(1, (200_000, 10)) @ np.linalg.eigvalsh(products @ products.T / len(x))
    assert test.pvalue == pytest.approx(np.mean(limit > test.statistic), rel=0.03, abs=0.002)


@pytest.mark.parametrize("test", ["known spectrum", "model"])
@pytest.mark.parametrize("null", ["exponential", "t(3)", "GARCH", "long-memory volatility"])
def test_goodness_of_fit_warns_of_innovations_that_are_not_gaussian(rng, test, null):
    with pytest.warns(AssumptionWarning, match="Gaussian"):
        TESTS[test](NULLS[null](1, 1000, rng)[0], draws=1)


def test_a_pvalue_that_underflows_keeps_its_logarithm():
    test = fdel.white_noise_test(simulate.arfima(50_000, ar=[0.6], rng=0), calibration="asymptotic")
    assert test.pvalue == 0
    assert -np.inf < test.logpvalue < -1000
    assert "p < 1e-300" in str(test)


@pytest.mark.parametrize("scale", [1e-150, 1e150])
def test_a_spectrum_on_the_wrong_scale_is_rejected(scale):
    test = fdel.goodness_of_fit(X * scale, flat)
    assert (test.statistic, test.pvalue) == (np.inf, 1 / 2000)
    right = fdel.goodness_of_fit(X * scale, lambda freq: flat(freq) * scale**2)
    assert right.pvalue == fdel.goodness_of_fit(X, flat).pvalue


def test_rejecting_a_known_spectrum_comes_with_a_caveat(rng):
    x = 3 * rng.standard_normal(64)
    result = fdel.goodness_of_fit(x, lambda freq: 1 / (2 * np.pi))
    assert result.pvalue < 0.05
    assert "Heavy tails or clustered volatility" in " ".join(str(result).split())
