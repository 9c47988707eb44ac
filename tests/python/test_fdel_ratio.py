"""The ratio of each kind of equation, against the primal problem."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference import fdel as reference
from reference.fdel import arfima_density, density_ratio, inverse_slopes, plain_ratio
from tsdep import ARFIMA, ARMA, FGN, AssumptionWarning, CustomModel, fdel, simulate, whittle

X = 3 * simulate.arfima(151, d=0.1, ar=[0.3], rng=0) + 5


def shape(theta, freq):
    return arfima_density(freq, 1, *theta)


def scaled(theta, freq):
    return arfima_density(freq, *theta)


def level_shape(theta, freq):
    """With a geometric mean of 1 over the ordinates."""
    return shape(theta, freq) / np.exp(np.log(shape(theta, freq)).mean())


@pytest.mark.parametrize("n", [150, 151])
def test_autocorrelations_follow_example_1(n):
    expected = plain_ratio(X[:n], lambda freq: np.cos(np.outer(freq, [1, 7])) - [0.3, 0.1])
    actual = fdel.log_ratio(X[:n], fdel.autocorrelation([1, 7]), [0.3, 0.1])
    assert actual == pytest.approx(expected, abs=1e-8)


def test_the_spectral_distribution_follows_example_2():
    expected = plain_ratio(X, lambda freq: (freq[:, None] <= [0.5, 2]) - np.array([0.4, 0.8]))
    actual = fdel.log_ratio(X, fdel.spectral_distribution([0.5, 2]), [0.4, 0.8])
    assert actual == pytest.approx(expected, abs=1e-8)


def test_a_spectral_mean_is_the_weighted_mean_of_any_function():
    expected = plain_ratio(X, lambda freq: np.c_[freq, np.sqrt(freq)] - [1.1, 0.95])
    means = fdel.spectral_mean(lambda freq: np.c_[freq, np.sqrt(freq)])
    assert fdel.log_ratio(X, means, [1.1, 0.95]) == pytest.approx(expected, abs=1e-8)
    freq, periodogram = reference.ordinates(X)
    assert fdel.fit(X, means).params[0] == pytest.approx(np.average(freq, weights=periodogram))


@pytest.mark.parametrize(("objective", "kernel"), [("kolmogorov", shape), ("whittle", level_shape)])
def test_whittle_scores_follow_equation_12(objective, kernel):
    theta = np.array([0.15, 0.2, 0.1])
    expected = plain_ratio(X, lambda freq: inverse_slopes(kernel, theta, freq))
    scores = fdel.whittle_score(ARFIMA(1, 1), objective=objective)
    assert fdel.log_ratio(X, scores, theta) == pytest.approx(expected, abs=1e-6)


def test_whittle_scores_with_the_scale_follow_equation_11():
    theta = np.array([8.0, 0.15, 0.2])

    def g(freq):
        return np.c_[1 / scaled(theta, freq), inverse_slopes(scaled, theta, freq)[:, 1:]]

    expected = density_ratio(X, g, lambda freq: scaled(theta, freq))
    for objective in ("whittle", "kolmogorov"):
        scores = fdel.whittle_score(ARFIMA(1), with_scale=True, objective=objective)
        assert fdel.log_ratio(X, scores, theta, density_based=True) == pytest.approx(expected)
    with pytest.warns(AssumptionWarning, match="no chi-square limit"):
        assert fdel.log_ratio(X, scores, theta) == pytest.approx(plain_ratio(X, g, [np.pi, 0, 0]))


def test_the_density_based_ratio_without_the_scale_concentrates_it_out():
    theta = np.array([0.3])
    freq, periodogram = reference.ordinates(X)
    f = shape(theta, freq) * np.mean(periodogram / shape(theta, freq))
    expected = density_ratio(X, lambda freq: inverse_slopes(level_shape, theta, freq), lambda _: f)
    actual = fdel.log_ratio(X, fdel.whittle_score(ARFIMA()), theta, density_based=True)
    assert actual == pytest.approx(expected)


def test_the_users_equations_follow_equations_13_and_16():
    def g(theta, freq):
        return np.cos(np.outer(freq, [1, 2])) - theta[0] ** np.array([1, 2])

    def density(theta, freq):
        return arfima_density(freq, 9, ar=theta[0])

    equations = fdel.Equations(g, [0.0], density=density)
    assert fdel.log_ratio(X, equations, 0.4) == pytest.approx(plain_ratio(X, lambda w: g([0.4], w)))
    expected = density_ratio(X, lambda w: g([0.4], w), lambda w: density([0.4], w))
    assert fdel.log_ratio(X, equations, 0.4, density_based=True) == pytest.approx(expected)


def test_a_value_outside_the_hull_has_an_infinite_ratio():
    assert fdel.log_ratio(X, fdel.autocorrelation(1), [1.0]) == np.inf
    assert fdel.log_ratio(X, fdel.autocorrelation(1), [-1.5]) == np.inf


@pytest.mark.filterwarnings("ignore:.*no chi-square limit")
@pytest.mark.parametrize("objective", ["whittle", "kolmogorov"])
@pytest.mark.parametrize(
    "model",
    [
        ARFIMA(),
        ARMA(1, 1),
        ARMA("auto"),
        FGN(),
        CustomModel(lambda theta, freq: 7 * np.exp(theta[0] * freq), {"tilt": 0.0}),
    ],
    ids=str,
)
def test_the_scores_of_every_model_give_whittles_estimate(model, objective):
    expected = whittle(X, model, objective=objective).params
    for with_scale in (False, True):
        scores = fdel.whittle_score(model, with_scale=with_scale, objective=objective)
        fit = fdel.fit(X, scores, density_based=with_scale and objective == "whittle")
        assert dict(zip(fit.names, fit.params, strict=True)) == pytest.approx(
            {name: value for name, value in expected.items() if with_scale or name != "sigma2"},
            abs=1e-5,
        )
        assert fit.converged
        assert fit.log_ratio == 0


@pytest.mark.parametrize(("objective", "d"), [("whittle", 0.405470), ("kolmogorov", 0.399172)])
def test_the_nile_has_its_known_memory(nile, objective, d):
    fit = fdel.fit(nile, fdel.whittle_score(ARFIMA(), objective=objective))
    assert fit.params[0] == pytest.approx(d, abs=1e-6)


@given(st.integers(-160, 160), st.floats(-1e3, 1e3), st.booleans())
def test_scale_shift_and_reversal_change_no_ratio(power, shift, reverse):
    moved = (X[:: -1 if reverse else 1] + shift) * 10.0**power
    for equations in (fdel.autocorrelation([1]), fdel.whittle_score(ARFIMA())):
        assert fdel.log_ratio(moved, equations, [0.2]) == pytest.approx(
            fdel.log_ratio(X, equations, [0.2]), rel=1e-9
        )
