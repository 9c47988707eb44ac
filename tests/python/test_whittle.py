import numpy as np
import pytest
from scipy import integrate, optimize
from statsmodels.tsa.arima.model import ARIMA

import tsdep
from reference import shao
from tsdep import simulate

quietly = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")


@pytest.mark.parametrize(
    ("model", "objective", "name", "expected", "digits"),
    [
        (tsdep.ARFIMA(), "kolmogorov", "d", 0.399172, 1e-6),
        (tsdep.ARFIMA(), "whittle", "d", 0.405470, 1e-6),
        (tsdep.FGN(), "whittle", "hurst", 0.8388, 1e-4),
        (tsdep.FGN(), "kolmogorov", "hurst", 0.8347, 1e-4),
    ],
)
def test_the_nile_minima_give_the_known_estimates(model, objective, name, expected, digits, nile):
    fit = tsdep.whittle(nile, model, objective=objective)
    assert fit.params[name] == pytest.approx(expected, abs=digits)


def literal_objective(x, p, objective):
    freq, ordinates = shao.interior_periodogram(x)

    def value(theta):
        shape = shao.arfima_shape(freq, theta[0], theta[1 : 1 + p], theta[1 + p :])
        return shao.whittle_objective(ordinates, shape, objective)

    return value


@pytest.mark.parametrize("objective", ["whittle", "kolmogorov"])
@pytest.mark.parametrize("n", [1000, 20_011])
@pytest.mark.parametrize(
    ("ar", "ma"), [([], []), ([0.5, -0.4], []), ([], [0.6]), ([-0.5], [-0.2]), ([1.6, -0.998], [])]
)
def test_the_fit_is_the_minimum_of_the_literal_objective(ar, ma, n, objective, rng):
    x = simulate.arfima(n, d=0.2, ar=ar, ma=ma, rng=rng)
    fit = tsdep.whittle(x, tsdep.ARFIMA(len(ar), len(ma)), objective=objective)
    theta = list(fit.params.values())[:-1]
    options = {"xatol": 1e-8, "fatol": 1e-14}
    value = literal_objective(x, len(ar), objective)
    best = optimize.minimize(value, theta, method="Nelder-Mead", options=options)
    assert fit.converged
    assert theta == pytest.approx(best.x, abs=1e-6)
    freq, ordinates = shao.interior_periodogram(x)
    assert np.mean(ordinates / fit.spectrum(freq)) == pytest.approx(1, abs=1e-8)


def test_a_fit_with_sharp_peaks_is_a_stationary_point_of_the_literal_objective(rng):
    n, order = 60_000, 8
    x = rng.standard_normal(n) + 30 * np.sin(np.arange(n) * 0.9) + 20 * np.sin(np.arange(n) * 2.2)
    fit = tsdep.whittle(x, tsdep.ARFIMA(order, 0))
    theta, value = np.array(list(fit.params.values())[:-1]), literal_objective(x, order, "whittle")
    assert np.abs(np.roots(np.r_[1, -theta[1:]])).max() > 0.999
    for step in 1e-6 * np.eye(order + 1):
        low, middle, high = value(theta - step), value(theta), value(theta + step)
        # The deviance that is left to gain along this axis; a standard error is worth 1.
        assert 0 <= n * (high - low) ** 2 / (8 * (high - 2 * middle + low)) < 1e-3


@pytest.mark.parametrize("objective", ["whittle", "kolmogorov"])
def test_fractional_gaussian_noise_matches_hurwitzs_zeta_function(objective, rng):
    x = simulate.fgn(6000, hurst=0.3, rng=rng)
    freq, ordinates = shao.interior_periodogram(x)

    def value(hurst):
        shape = shao.fgn_shape(freq, hurst)
        if objective == "whittle":
            return shao.whittle_objective(ordinates, shape)
        integral = integrate.quad(lambda f: np.log(shao.fgn_shape(f, hurst)), 0, np.pi)[0]
        return np.log(np.mean(ordinates / shape)) + integral / np.pi

    best = optimize.minimize_scalar(value, bounds=(0.1, 0.9), options={"xatol": 1e-9})
    fit = tsdep.whittle(x, tsdep.FGN(), objective=objective)
    assert fit.params["hurst"] == pytest.approx(best.x, abs=1e-6)
    variance = 2 * integrate.quad(lambda f: float(fit.spectrum(f)), 0, np.pi)[0]
    assert variance == pytest.approx(fit.params["sigma2"], rel=1e-7)


@quietly
def test_of_two_minima_in_d_the_lower_is_found(rng):
    grid = np.meshgrid(np.linspace(-0.499, 0.499, 41), np.linspace(-0.98, 0.98, 50))
    for x in simulate.arfima(128, d=0.2, ar=[0.5], size=100, rng=rng):
        freq, ordinates = shao.interior_periodogram(x)
        shapes = shao.arfima_shape(freq, grid[0][..., None], [grid[1][..., None]])
        on_grid = np.log(np.mean(ordinates / shapes, -1)) + np.mean(np.log(shapes), -1)
        fit = tsdep.whittle(x, tsdep.ARFIMA(1))
        assert shao.whittle_objective(ordinates, fit.spectrum(freq)) <= on_grid.min() + 1e-12


@quietly
@pytest.mark.parametrize("family", [tsdep.ARFIMA, tsdep.ARMA])
@pytest.mark.parametrize("criterion", ["bic", "aic"])
@pytest.mark.parametrize(("n", "q"), [(200, 0), (5000, 0), (500, 1)])
def test_the_chosen_order_has_the_least_criterion(family, criterion, n, q, rng):
    for x in simulate.arfima(n, d=0.1, ar=[0.3, 0.1], ma=[0.3], size=8, rng=rng):
        chosen = tsdep.whittle(x, family("auto", q, criterion=criterion, max_order=5))
        values = [getattr(tsdep.whittle(x, family(p, q)), criterion) for p in range(6)]
        assert chosen.model.p == np.argmin(values)
        assert getattr(chosen, criterion) == pytest.approx(min(values), abs=1e-6)


def test_an_arma_fit_agrees_with_exact_maximum_likelihood(rng):
    x = simulate.arfima(4000, ar=[0.6], ma=[0.3], rng=rng)
    fit, exact = tsdep.whittle(x, tsdep.ARMA(1, 1)), ARIMA(x, order=(1, 0, 1)).fit(cov_type="oim")
    assert list(fit.params.values()) == pytest.approx(exact.params[1:], abs=0.005)
    assert list(fit.stderr.values()) == pytest.approx(exact.bse[1:], rel=0.03)


def test_intervals_cover_the_true_parameters(rng):
    truth = {"d": 0.2, "ar1": -0.4, "sigma2": 1.0}
    series = simulate.arfima(2000, d=0.2, ar=[-0.4], size=2000, rng=rng)
    intervals = [tsdep.whittle(x, tsdep.ARFIMA(1)).conf_int() for x in series]
    for name, value in truth.items():
        assert 0.93 < np.mean([one[name][0] < value < one[name][1] for one in intervals]) < 0.97


def memory_density(theta, freq):
    return 5 * (2 - 2 * np.cos(freq)) ** -theta[0]


def memory_jacobian(theta, freq):
    return -np.log(2 - 2 * np.cos(freq)) * memory_density(theta, freq)


@pytest.mark.parametrize("objective", ["whittle", "kolmogorov"])
@pytest.mark.parametrize("jacobian", [None, memory_jacobian])
def test_a_custom_model_equals_the_built_in_one_that_it_copies(jacobian, objective, rng):
    x = simulate.arfima(900, d=0.3, rng=rng)
    model = tsdep.CustomModel(memory_density, {"d": 0}, [(-0.49, 0.49)], jacobian=jacobian)
    custom, own = (tsdep.whittle(x, m, objective=objective) for m in (model, tsdep.ARFIMA()))
    assert custom.params["d"] == pytest.approx(own.params["d"], abs=1e-6)
    assert custom.stderr["d"] == pytest.approx(own.stderr["d"], rel=1e-6)
    assert custom.spectrum([0.1, 3]) == pytest.approx(own.spectrum([0.1, 3]), rel=1e-5)


def test_the_spectrum_is_even_and_periodic_with_a_pole_at_zero(rng):
    fit = tsdep.whittle(simulate.arfima(900, d=0.3, rng=rng), tsdep.ARFIMA())
    assert fit.spectrum([-1, 2 * np.pi - 1]) == pytest.approx([fit.spectrum(1.0)] * 2)
    assert fit.spectrum(0.0) == np.inf


def test_a_fit_at_a_bound_says_so(rng):
    with pytest.warns(tsdep.ConvergenceWarning, match="bound of d.*differenced once too often"):
        fit = tsdep.whittle(np.diff(rng.standard_normal(2000)), tsdep.ARFIMA())
    assert fit.at_bound == ("d",)
    assert "Caution" in str(fit)


def test_a_fit_that_does_not_converge_says_so(rng):
    model = tsdep.CustomModel(memory_density, [0], jacobian=lambda *at: -memory_jacobian(*at))
    with pytest.warns(tsdep.ConvergenceWarning, match="did not converge"):
        assert not tsdep.whittle(simulate.arfima(500, d=0.3, rng=rng), model).converged


def test_a_redundant_parameter_gets_an_infinite_standard_error(rng):
    model = tsdep.CustomModel(lambda t, f: np.exp(t[1]) * memory_density(t, f), [0.1, 0])
    with pytest.warns(tsdep.ConvergenceWarning, match="do not identify"):
        fit = tsdep.whittle(simulate.arfima(500, d=0.3, rng=rng), model)
    assert fit.stderr["theta2"] == np.inf


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: tsdep.ARFIMA(-1), "p is -1"),
        (lambda: tsdep.ARFIMA("best"), "p is 'best'"),
        (lambda: tsdep.ARMA(1, 1.5), "q is 1.5"),
        (lambda: tsdep.ARMA(401), "over the limit of 400"),
        (lambda: tsdep.ARFIMA("auto", criterion="hq"), "criterion is 'hq'"),
        (lambda: tsdep.CustomModel(3, [0]), "density is 3"),
        (lambda: tsdep.CustomModel(memory_density, [0], (0, 1)), "one .lower, upper. pair"),
        (lambda: tsdep.CustomModel(memory_density, [2], [(0, 1)]), "within its bounds"),
        (lambda: tsdep.CustomModel(lambda theta, f: np.cos(f), [0]), "not positive and finite"),
    ],
)
def test_an_impossible_model_is_refused(make, words, rng):
    with pytest.raises(tsdep.InputError, match=words):
        tsdep.whittle(rng.standard_normal(100), make())
