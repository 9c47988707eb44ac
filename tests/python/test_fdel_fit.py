"""Estimates, their tests and their confidence sets, against SciPy's optimisers on the ratio."""

import contextlib
import warnings

import numpy as np
import pytest
from scipy import optimize, stats

import tsdep
from reference import fdel as reference
from tsdep import ARFIMA, ARMA, ConvergenceWarning, fdel, simulate

pytestmark = pytest.mark.filterwarnings("error")

X = simulate.arfima(600, ar=[0.5], rng=0)
LAGS = np.array([1, 2, 3])
PAIR = fdel.autocorrelation([1, 2])


def ar1_correlations(theta, freq):
    return np.cos(np.outer(freq, LAGS)) - theta[0] ** LAGS


def ar1_slopes(theta, freq):
    return np.broadcast_to((-LAGS * theta[0] ** (LAGS - 1))[:, None], (len(freq), 3, 1))


def least(function, bounds):
    return optimize.minimize_scalar(function, bounds=bounds, options={"xatol": 1e-9})


@pytest.mark.parametrize("start", [0.0, -0.9, 0.99, 3.0])
@pytest.mark.parametrize("jacobian", [None, ar1_slopes])
def test_an_overidentified_fit_minimises_the_ratio_from_any_start(start, jacobian):
    equations = fdel.Equations(ar1_correlations, [start], jacobian=jacobian)
    best = least(lambda rho: fdel.log_ratio(X, equations, [rho]), (0.3, 0.7))
    fit = fdel.fit(X, equations, calibration="asymptotic")
    assert fit.params[0] == pytest.approx(best.x, abs=1e-6)
    test = fit.overidentification
    assert (test.statistic, test.df) == (pytest.approx(best.fun, abs=1e-8), 2)
    assert test.pvalue == pytest.approx(stats.chi2.sf(best.fun, 2))
    value = fit.test([0.45])
    expected = fdel.log_ratio(X, equations, [0.45]) - best.fun
    assert (value.statistic, value.df) == (pytest.approx(expected), 1)


def test_the_covariance_is_that_of_theorem_2():
    fit = fdel.fit(X, fdel.Equations(ar1_correlations, [0.0]))
    freq, periodogram = reference.ordinates(X)
    rows = ar1_correlations(fit.params, freq) * periodogram[:, None]
    step = np.pi / len(freq)
    w = step * rows.T @ rows
    d = 2 * step * periodogram @ ar1_slopes(fit.params, freq)[:, :, 0]
    v = 4 * np.pi / (d @ np.linalg.solve(w, d))
    assert fit.cov[0, 0] == pytest.approx(v / (2 * len(freq)), rel=1e-4)


@pytest.mark.parametrize("density_based", [False, True])
def test_the_covariance_of_whittle_scores_nears_fishers(density_based):
    x = simulate.arfima(200_000, d=0.3, rng=0)
    scores = fdel.whittle_score(ARFIMA(), with_scale=True)
    with contextlib.nullcontext() if density_based else pytest.warns(tsdep.AssumptionWarning):
        fit = fdel.fit(x, scores, density_based=density_based)
    np.testing.assert_allclose(len(x) * np.diag(fit.cov), [2, 6 / np.pi**2], rtol=0.1)


def test_a_repeated_equation_adds_no_degree_of_freedom():
    twice = fdel.Equations(lambda t, freq: np.tile(ar1_correlations(t, freq), 2), [0.0])
    fit, once = fdel.fit(X, twice), fdel.fit(X, fdel.Equations(ar1_correlations, [0.0]))
    assert fit.overidentification.df == 2
    np.testing.assert_allclose(fit.conf_int(), once.conf_int(), atol=1e-6)
    assert fdel.fit(X, PAIR).overidentification is None


@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_the_units_of_a_parameter_do_not_matter(unit):
    fit = fdel.fit(X, fdel.Equations(lambda t, freq: ar1_correlations(t / unit, freq), [0.0]))
    plain = fdel.fit(X, fdel.Equations(ar1_correlations, [0.0]))
    np.testing.assert_allclose(fit.conf_int() / unit, plain.conf_int(), atol=1e-6)


def test_equations_with_no_parameter_give_a_test():
    equations = fdel.Equations(lambda _, freq: np.cos(np.outer(freq, LAGS)), [])
    test = fdel.fit(X, equations).overidentification
    assert (test.statistic, test.df) == (
        pytest.approx(fdel.white_noise_test(X, lags=3).statistic),
        3,
    )


def test_a_subset_is_tested_with_the_rest_profiled_out():
    equations = fdel.whittle_score(ARFIMA(1))
    best = least(lambda ar: fdel.log_ratio(X, equations, [0.1, ar]), (0.2, 0.6))
    fit = fdel.fit(X, equations, calibration="asymptotic")
    for test in (fit.test_subset({0: 0.1}), fit.test_subset({"d": 0.1})):
        assert (test.statistic, test.df) == (pytest.approx(best.fun, abs=1e-7), 1)
        np.testing.assert_allclose(test.params, [0.1, best.x], atol=1e-5)
    assert fit.profile("d", [0.1, 0.7]).tolist() == [pytest.approx(best.fun, abs=1e-7), np.inf]


def test_profiling_out_an_autocorrelation_is_the_same_as_leaving_it_out():
    np.testing.assert_allclose(
        fdel.fit(X, fdel.autocorrelation([1, 2, 5])).conf_int(calibration="asymptotic")[1],
        fdel.fit(X, fdel.autocorrelation(2)).conf_int(calibration="asymptotic")[0],
        atol=1e-7,
    )


@pytest.mark.parametrize("scale", [1.0, 1e-9])
@pytest.mark.parametrize("offset", [0.0, 0.4])
def test_a_nonlinear_constraint_follows_corollary_1(scale, offset):
    def psi(theta):
        return scale * (theta[1] - theta[0] ** 2 - offset)

    best = least(lambda rho: fdel.log_ratio(X, PAIR, [rho, rho**2 + offset]), (0.05, 0.6))
    fit = fdel.fit(X, PAIR)
    test = fit.test_constraint(psi)
    assert (test.statistic, test.df) == (pytest.approx(best.fun, abs=1e-6), 1)
    np.testing.assert_allclose(test.params, [best.x, best.x**2 + offset], atol=1e-5)
    theta = [0.5, 0.25 + offset]
    within = fit.test(theta, constraint=psi)
    expected = fdel.log_ratio(X, PAIR, theta) - best.fun
    assert (within.statistic, within.df) == (pytest.approx(expected, abs=1e-6), 1)


def test_two_constraints_that_fix_theta_test_that_theta():
    fit = fdel.fit(X, PAIR)
    test = fit.test_constraint(lambda t: [t[0] + t[1] - 0.7, np.log(t[0] / 0.5)])
    assert (test.statistic, test.df) == (pytest.approx(fit.test([0.5, 0.2]).statistic), 2)


def test_a_constraint_with_no_root_says_so():
    with pytest.warns(ConvergenceWarning, match="psi has a root"):
        assert fdel.fit(X, PAIR).test_constraint(lambda t: t[0] ** 2 + 1).statistic == np.inf


@pytest.mark.parametrize("level", [0.5, 0.95, 0.999])
@pytest.mark.parametrize("model", [ARMA(1), ARMA(2), ARMA(1, 1)], ids=str)
def test_the_ends_of_an_interval_are_roots(model, level):
    fit = fdel.fit(X, fdel.whittle_score(model))
    for k, (lower, upper) in enumerate(fit.conf_int(level)):
        assert lower < fit.params[k] < upper
        for end in (lower, upper):
            assert fit.test_subset({k: end}).pvalue == pytest.approx(1 - level, rel=1e-4)


def test_the_boundary_of_a_region_is_a_contour():
    fit = fdel.fit(X, fdel.autocorrelation([1, 2, 3]), calibration="asymptotic")
    region = fit.region(0, 1, 0.9, points=12)
    assert region.edges == ("root",) * 12
    ratios = [fdel.log_ratio(X, PAIR, point) for point in region.boundary]
    np.testing.assert_allclose(ratios, stats.chi2.ppf(0.9, 2), atol=1e-5)


def test_an_interval_that_reaches_a_bound_says_so():
    equations = fdel.Equations(ar1_correlations, {"rho": 0.0}, bounds={"rho": (None, 0.5)})
    fit = fdel.fit(simulate.arfima(300, ar=[0.45], rng=0), equations)
    with pytest.warns(ConvergenceWarning, match="interval for rho runs into a bound"):
        interval = fit.interval()
    assert (interval.upper, interval.edges) == (0.5, ("root", "bound"))
    assert "0.5 (bound)" in str(fit)


def test_a_region_stays_stationary_and_says_where_it_was_cut():
    with pytest.warns(tsdep.TsdepWarning) as caught:
        fit = fdel.fit(simulate.arfima(100, ar=[0.6, 0.36], rng=0), fdel.whittle_score(ARMA(2)))
        region = fit.region()
    assert "runs into a bound" in str(caught[-1].message)
    assert region.boundary.sum(axis=1).max() == pytest.approx(1, abs=1e-5)


def test_a_profile_follows_the_edge_of_the_stationary_region():
    warnings.simplefilter("ignore", tsdep.TsdepWarning)
    x = simulate.arfima(100, ar=[0.6, 0.36], rng=0)
    scores = fdel.whittle_score(ARMA(2))
    test = fdel.fit(x, scores).test_subset({"ar1": 1.3})
    assert test.statistic < fdel.log_ratio(x, scores, [1.3, -0.301])
    assert test.statistic == pytest.approx(fdel.log_ratio(x, scores, test.params), abs=1e-4)
    assert 1 - 1e-5 < test.params.sum() < 1


def test_equations_that_jump_are_not_passed_off_as_solved():
    median = fdel.Equations(lambda theta, freq: (freq <= theta[0]) - 0.5, [1.5])
    with pytest.warns(ConvergenceWarning, match="smooth"):
        assert fdel.fit(X, median).interval().edges == ("jump", "jump")


def test_simulation_widens_an_interval_where_the_limit_is_slow():
    x = simulate.arfima(128, ar=[0.8], rng=0)
    fit = fdel.fit(x, fdel.autocorrelation(1), calibration="simulated")
    interval = fit.interval()
    assert interval.calibration == "simulated"
    assert interval.critical_value > 1.2 * fit.interval(calibration="asymptotic").critical_value
    # Exactly the values outside the interval are rejected.
    assert fit.test(interval.lower - 1e-5).pvalue <= 0.05 < fit.test(interval.lower + 1e-5).pvalue


def test_simulation_nears_the_limit_on_a_long_series():
    x = simulate.arfima(3000, ar=[0.3], rng=0)
    fit = fdel.fit(x, PAIR, calibration="simulated", draws=400)
    overidentified = fdel.Equations(ar1_correlations, [0.0])
    for test in (
        fit.test([0.31, 0.1]),
        fit.test_subset({1: 0.1}),
        fit.test_constraint(lambda t: t[1] - t[0] ** 2),
        fit.test([0.3, 0.09], constraint=lambda t: t[1] - t[0] ** 2),
        fdel.fit(x, overidentified, calibration="simulated", draws=400).overidentification,
    ):
        assert test.draws == 400
        assert test.pvalue == pytest.approx(stats.chi2.sf(test.statistic, test.df), abs=0.08)
