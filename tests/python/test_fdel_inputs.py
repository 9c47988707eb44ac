"""Awkward data, bad options, warnings, and what results can do."""

import _thread
import copy
import json
import pickle
import threading
import time

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy import signal

import tsdep
from bench.nulls import NULLS
from tsdep import ARFIMA, ARMA, AssumptionWarning, ConvergenceWarning, InputError, fdel, simulate

X = simulate.arfima(200, ar=[0.3], rng=0)
RHO = fdel.autocorrelation([1])
PAIR = fdel.autocorrelation([1, 2])
CALLS = {
    "log_ratio": lambda x, **options: fdel.log_ratio(x, RHO, [0.2], **options),
    "fit": lambda x, **options: fdel.fit(x, fdel.whittle_score(ARFIMA()), **options).conf_int(),
    "simulated": lambda x, **options: fdel.fit(
        x, RHO, calibration="simulated", draws=99, **options
    ).conf_int(),
    "white noise": lambda x, **options: fdel.white_noise_test(x, draws=9, **options).statistic,
    "model": lambda x, **options: fdel.goodness_of_fit(x, ARMA(1), draws=9, **options).statistic,
}
each_call = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)


def lag_one(theta, freq):
    return np.cos(freq) - theta[0]


@pytest.mark.filterwarnings("ignore:sigma2")
@each_call
@pytest.mark.parametrize(("scale", "mean"), [(1e160, 0), (1e-160, 0), (1, 1e9), (-1e300, 0)])
def test_extreme_scales_and_means_change_nothing(call, scale, mean):
    np.testing.assert_allclose(call(X * scale + mean), call(X), rtol=1e-5)


@each_call
def test_the_conventions_for_series_hold(call):
    dated = pd.Series(np.r_[np.nan, X], pd.date_range("2000", periods=201)).astype("Float64")
    np.testing.assert_array_equal(call(dated[::-1]), call(X))
    gapped = np.ma.masked_array(np.r_[X[:50], 0, X[50:]], np.arange(201) == 50)
    with pytest.raises(InputError, match="missing"):
        call(gapped)
    with pytest.warns(tsdep.DataWarning):
        np.testing.assert_array_equal(call(gapped, missing="drop"), call(X))
    counts = (X * 5e8).astype(np.int32)
    np.testing.assert_allclose(call(counts), call(X), rtol=1e-5)


@each_call
@pytest.mark.parametrize(
    ("x", "words"),
    [
        (np.full(100, 0.1), "constant"),
        (X[:10], "too short"),
        (np.r_[X, np.inf], "inf"),
        (np.tile([1.0, -1.0], 50), "repeats itself"),
        (np.sin(np.arange(120) * np.pi / 6), "repeats itself"),
    ],
)
def test_a_series_with_no_likelihood_is_refused(call, x, words):
    with pytest.raises(InputError, match=words):
        call(x)


@pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")
@each_call
@pytest.mark.parametrize("spikes", [[7], [3, 50, 51]])
def test_a_series_of_nearly_all_zeros_gives_no_nan(call, spikes):
    assert not np.isnan(call(np.isin(np.arange(200), spikes))).any()


@each_call
def test_prices_draw_a_warning(call):
    with pytest.warns(tsdep.TsdepWarning) as caught:
        assert not np.isnan(call(100 + X.cumsum())).any()
    assert caught[0].category is tsdep.NonstationarityWarning


def test_an_estimate_at_its_bound_says_so():
    with pytest.warns(tsdep.TsdepWarning) as caught:
        fit = fdel.fit(X.cumsum(), fdel.whittle_score(ARFIMA()))
    assert any(w.category is ConvergenceWarning and "bound of d" in str(w.message) for w in caught)
    assert (fit.at_bound, fit.params[0]) == (("d",), 0.499)
    assert "bound of d" in str(fit.test([0.4]))


def test_a_root_of_the_scores_that_is_not_whittles_estimate_says_so():
    x = simulate.arfima(151, d=0.1, ar=[0.3], rng=0)
    with pytest.warns(ConvergenceWarning, match="may not be the best fit"):
        fdel.fit(x, fdel.whittle_score(ARMA(2, 1), objective="kolmogorov"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "equations", [RHO, fdel.spectral_distribution([1.0]), fdel.Equations(lag_one, [0.0])]
)
def test_only_long_memory_contradicts_the_theory_of_spectral_means(equations):
    with pytest.warns(AssumptionWarning, match="need d below 0.25"):
        fdel.fit(simulate.arfima(2000, d=0.4, rng=0), equations)
    for harmless in ({"d": 0.1}, {"ar": [0.9]}):
        assert fdel.fit(simulate.arfima(2000, rng=0, **harmless), equations).warnings == ()


@pytest.mark.filterwarnings("error")
def test_only_a_target_other_than_zero_needs_gaussian_innovations(rng):
    skewed = signal.lfilter([1], [1, -0.8], rng.exponential(size=1200) - 1)[200:]
    with_scale = fdel.whittle_score(ARMA(1), with_scale=True)
    with pytest.warns(AssumptionWarning, match="excess kurtosis"):
        fdel.fit(skewed, with_scale, density_based=True)
    assert fdel.fit(skewed, fdel.whittle_score(ARMA(1)), density_based=True).warnings == ()
    assert fdel.fit(X, with_scale, density_based=True).warnings == ()
    assert (
        fdel.fit(simulate.arfima(1000, d=0.4, rng=0), fdel.whittle_score(ARFIMA())).warnings == ()
    )


def test_clustered_volatility_draws_a_warning_and_widens_a_simulated_interval(rng):
    with pytest.warns(AssumptionWarning, match="volatility of x clusters"):
        fit = fdel.fit(
            NULLS["long-memory volatility"](1, 2000, rng)[0], RHO, calibration="asymptotic"
        )
    assert fit.interval(calibration="simulated").critical_value > 1.3 * 3.84


def test_a_pure_cycle_has_no_innovations_to_call_gaussian():
    with pytest.warns(AssumptionWarning, match="vanish"):
        assert fdel.goodness_of_fit(np.sin(np.arange(300.0)), ARMA(), draws=99).pvalue == 0.01


def test_a_parameter_that_the_equations_ignore_is_reported():
    ignoring = fdel.Equations(lambda t, freq: np.cos(np.outer(freq, [1, 2])) - t[0], [0.0, 0.0])
    with pytest.warns(ConvergenceWarning) as caught:
        fit = fdel.fit(X, ignoring)
    assert "do not identify" in str(caught[-1].message)
    assert np.isinf(fit.stderr).all()
    assert "inf" in str(fit)
    with pytest.raises(InputError, match="do not identify"):
        fit.conf_int()


def test_equations_that_cannot_hold_are_reported():
    impossible = fdel.Equations(lambda t, freq: np.c_[np.cos(freq) - t[0], freq], [0.0])
    with pytest.warns(ConvergenceWarning, match="no theta"):
        fit = fdel.fit(X, impossible)
    assert (fit.converged, fit.overidentification.statistic) == (False, np.inf)


@pytest.mark.parametrize("calls_before", [0, 3, 40])
@pytest.mark.parametrize("role", ["function", "density", "jacobian"])
def test_an_exception_in_the_users_function_arrives_intact(role, calls_before):
    error, calls = ZeroDivisionError("mine"), iter(range(calls_before))
    functions = {
        "function": lag_one,
        "density": lambda t, freq: 1 / (2 * np.pi * (1 + t[0] ** 2 - 2 * t[0] * np.cos(freq))),
        "jacobian": lambda t, freq: -np.ones((len(freq), 1, 1)),
    }
    sound = functions[role]

    def failing(theta, freq):
        if next(calls, None) is None:
            raise error
        return sound(theta, freq)

    equations = fdel.Equations(start=[0.0], **{**functions, role: failing})
    with pytest.raises(ZeroDivisionError) as caught:
        for _ in range(50):
            fdel.fit(X, equations, density_based=True, calibration="simulated").conf_int()
    assert caught.value is error


def test_an_exception_in_a_constraint_arrives_intact():
    with pytest.raises(IndexError):
        fdel.fit(X, PAIR).test_constraint(lambda theta: theta[5])


REFUSALS = {
    "lags is 500; for the 200": lambda: fdel.white_noise_test(X, lags=500),
    "lags is 0": lambda: fdel.white_noise_test(X, lags=0),
    "below half": lambda: fdel.fit(X, fdel.autocorrelation([100])),
    "too few for 90": lambda: fdel.fit(X, fdel.autocorrelation(range(1, 91))),
    "over the limit of 400": lambda: fdel.autocorrelation(range(1, 10**12)),
    "twice": lambda: fdel.autocorrelation([1, 1]),
    "lags is empty": lambda: fdel.autocorrelation([]),
    "between 0 and pi": lambda: fdel.spectral_distribution([4]),
    "cannot tell": lambda: fdel.fit(X, fdel.spectral_distribution([1e-3])),
    "no parameter but its scale": lambda: fdel.fit(X, fdel.whittle_score(ARMA())),
    "have no density": lambda: fdel.fit(X, RHO, density_based=True),
    "rescale": lambda: fdel.fit(X * 1e160, fdel.whittle_score(ARMA(1), with_scale=True)),
    "theta has 2 values": lambda: fdel.log_ratio(X, RHO, [0, 0]),
    "equations is": lambda: fdel.fit(X, ARFIMA()),
    "model is": lambda: fdel.goodness_of_fit(X, ARFIMA),
    "positive and finite": lambda: fdel.goodness_of_fit(X, np.cos),
    "one for each frequency": lambda: fdel.fit(X, fdel.Equations(lambda t, w: [w, w], [0])),
    "1 equations for the 2": lambda: fdel.fit(X, fdel.Equations(lag_one, [0, 0])),
    "not finite.*at start": lambda: fdel.fit(X, fdel.Equations(lambda t, w: w * np.nan, [0])),
    "target has 2": lambda: fdel.fit(X, fdel.Equations(lag_one, [0], target=[1, 2])),
    "jacobian returned": lambda: fdel.fit(X, fdel.Equations(lag_one, [0], jacobian=lambda *_: [1])),
    "calibration is 'exact'": lambda: fdel.fit(X, RHO, calibration="exact"),
    "only the white-noise": lambda: fdel.goodness_of_fit(X, ARMA(), calibration="mixture"),
    "draws is 1000000000": lambda: fdel.white_noise_test(X, draws=10**9),
    "cannot resolve": lambda: fdel.fit(X, RHO, calibration="simulated", draws=9).conf_int(),
    "level is 95": lambda: fdel.fit(X, RHO).conf_int(95),
    "no parameter 'd'.*rho1": lambda: fdel.fit(X, RHO).test_subset({"d": 0}),
    "two different": lambda: fdel.fit(X, PAIR).region(1, 1),
    "give one from -1 to 1": lambda: fdel.fit(X, PAIR).test_subset({0: 2}),
    "follows from the others": lambda: fdel.fit(X, PAIR).test_constraint(lambda t: [t[0], t[0]]),
    "does not satisfy": lambda: fdel.fit(X, PAIR).test([0.3, 0.3], constraint=lambda t: t[1]),
}


@pytest.mark.parametrize("words", REFUSALS)
def test_a_bad_argument_is_refused_by_name(words):
    with pytest.raises(InputError, match=words):
        REFUSALS[words]()


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_long_simulation(threads):
    tsdep.set_num_threads(threads)
    fit = fdel.fit(X, PAIR, calibration="simulated", draws=10**7)
    for call in (lambda: fdel.white_noise_test(X, draws=10**7), fit.region):
        timer = threading.Timer(0.1, _thread.interrupt_main)
        started = time.monotonic()
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            call()
        assert time.monotonic() - started < 20


def test_every_result_prints_pickles_and_turns_into_json():
    fit = fdel.fit(pd.Series(X, name="<b>$x$"), PAIR)
    for result in (
        fit,
        fit.interval(),
        fit.region(),
        fit.test([1, 0]),
        fdel.white_noise_test(X),
        fdel.goodness_of_fit(X, ARMA(1)),
        fdel.empirical_likelihood([1, 2]),
    ):
        restored = pickle.loads(pickle.dumps(result))
        assert (restored, str(restored)) == (result, str(result))
        assert json.loads(json.dumps(result.to_dict(), allow_nan=False)) == result.to_dict()
        assert "<b>$" not in result.to_html()


def test_a_fit_keeps_its_own_data_and_survives_a_pickle():
    x = X.copy()
    fit = fdel.fit(x, fdel.Equations(lag_one, [0.0]))
    x[:] = 0
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(fit)).conf_int(), fit.conf_int())


def test_a_fit_of_a_lambda_pickles_its_numbers_and_says_what_it_lost():
    fit = fdel.fit(X, fdel.Equations(lambda t, freq: lag_one(t, freq), [0.0]))
    np.testing.assert_array_equal(copy.deepcopy(fit).conf_int(), fit.conf_int())
    restored = pickle.loads(pickle.dumps(fit))
    assert restored == fit
    with pytest.raises(InputError, match="lambda"):
        restored.conf_int()


def test_the_plots_show_the_profile_and_the_region():
    fit = fdel.fit(pd.Series(X, name=r"$\bad$"), PAIR)
    figure = Figure()
    left, right = figure.subplots(1, 2)
    assert fit.plot(left, index="rho2") is left
    grid, ratios = left.lines[0].get_data()
    crossings = np.interp(fit.conf_int()[1], grid, ratios)
    np.testing.assert_allclose(crossings, fit.interval(1).critical_values, atol=1e-4)
    region = fit.region()
    np.testing.assert_array_equal(region.plot(right).patches[0].get_xy()[:-1], region.boundary)
    figure.draw_without_rendering()
