import io
import json
import pickle
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal

import tsdep
from reference import cointegration as reference
from tsdep.simulate import factor_model

pytestmark = pytest.mark.filterwarnings("error::tsdep.TsdepWarning")


def quiet_nbls(y, x, **options):
    with warnings.catch_warnings(action="ignore", category=tsdep.TsdepWarning):
        return tsdep.nbls(y, x, **options)


def returns(n=300, beta=1.5, seed=0):
    sample = factor_model(n, beta=beta, rng=seed)
    return sample.y, sample.x


@pytest.mark.parametrize("n", [16, 101, 128])
@pytest.mark.parametrize("power", [1, 2, 3, 6])
@pytest.mark.parametrize("count", [1, 3])
def test_the_whole_path_is_the_papers_formula(rng, n, power, count):
    x = 0.4 + rng.standard_normal((n, count))
    y = x.sum(axis=1) + rng.standard_normal(n)
    fit = quiet_nbls(y, x, power=power)
    path = fit.path.reshape(n // 2, count)
    for m in range(count, n // 2 + 1, 3):
        assert_allclose(path[m - 1], reference.nbls(y, x, power, m), rtol=1e-8)
    assert fit.bandwidth == int(np.sqrt(n))
    assert_array_equal(fit.theta, fit.path[fit.bandwidth - 1])
    assert_allclose(fit.ols, reference.ols(y, x, power), rtol=1e-9)
    assert_allclose(fit.residuals, y**power - x**power @ np.atleast_1d(fit.theta), atol=1e-8)


def test_the_instrumented_path_is_its_formula():
    y, x = returns(100)
    fit = quiet_nbls(y + 0.3, x - 0.2, power=2, method="instrumented")
    assert_allclose(fit.path, [reference.instrumented(y + 0.3, x - 0.2, m) for m in range(1, 51)])


def test_the_memories_are_local_whittle_estimates():
    y, x = returns(2000)
    fit = quiet_nbls(y, x, power=2, memory_bandwidth=80)
    of_x, of_residuals = (tsdep.local_whittle(z, bandwidth=80) for z in (x**2, fit.residuals))
    assert (fit.memory_x, fit.memory_residuals) == pytest.approx((of_x.d, of_residuals.d), abs=1e-7)
    assert fit.memory_y == pytest.approx(tsdep.local_whittle(y**2, bandwidth=80).d, abs=1e-7)
    assert fit.memory_stderr == of_x.stderr


def test_a_cell_of_the_papers_first_table_is_reproduced():
    sample = factor_model(512, d=0.3, size=4000, rng=0)
    fits = [quiet_nbls(y, x, power=2) for y, x in zip(sample.y, sample.x, strict=True)]
    for name, bias, sd in (("ols", -0.276, 0.160), ("theta", -0.211, 0.173)):
        errors = np.array([getattr(fit, name) for fit in fits]) - 1
        assert errors.mean() == pytest.approx(bias, abs=3 * sd / np.sqrt(4000))
        assert errors.std() == pytest.approx(sd, rel=0.05)


@pytest.mark.parametrize("method", ["nbls", "instrumented"])
def test_a_long_sample_gives_the_signed_ratio_that_ols_misses(method):
    y, x = returns(2**17, beta=-2)
    fit = tsdep.nbls(y, x, power=2, method=method)
    assert fit.has_memory_gap
    assert fit.beta == pytest.approx(-2, abs=0.06)
    assert abs(fit.theta - 4) < abs(fit.ols - 4) / 3


def test_several_regressors_each_get_their_signed_loading():
    first, second = factor_model(2**17, rng=1), factor_model(2**17, rng=2)
    fit = tsdep.nbls(first.y - 1.5 * second.y, np.c_[first.x, second.x], power=2)
    assert_allclose(fit.beta, [1, -1.5], atol=0.1)
    assert fit.path.shape == (2**16, 2)


def test_an_odd_root_keeps_the_sign_of_theta():
    y, x = returns(beta=-2)
    fit = quiet_nbls(y, x, power=3)
    assert fit.beta == pytest.approx(np.cbrt(fit.theta))
    assert fit.beta < 0


@given(
    seed=st.integers(0, 1000),
    power=st.integers(1, 4),
    scale=st.sampled_from([1e-160, 1e-3, -7.0, 1e160]),
    ratio=st.sampled_from([-3.0, 1.0, 1e-20]),
)
def test_beta_follows_the_ratio_of_the_scales(seed, power, scale, ratio):
    y, x = returns(seed=seed)
    fit, scaled = (
        quiet_nbls(y, x, power=power),
        quiet_nbls(y * scale * ratio, x * scale, power=power),
    )
    assert_allclose(scaled.beta, fit.beta * ratio, rtol=1e-9)
    assert scaled.memory_residuals == pytest.approx(fit.memory_residuals, abs=1e-7)
    back = (scale * ratio / scaled.residual_scale) ** power
    assert_allclose(scaled.residuals / back, fit.residuals, atol=1e-7)


def test_residuals_beyond_double_precision_are_scaled_and_say_so():
    y, x = returns(2**14)
    with pytest.warns(tsdep.DataWarning, match="residual_scale"):
        assert tsdep.nbls(1e160 * y, 1e160 * x, power=2).residual_scale > 1e159


def test_a_huge_mean_costs_no_precision():
    y, x = (np.round(z * 8) for z in returns())
    assert quiet_nbls(y + 1e12, x - 1e12).theta == pytest.approx(quiet_nbls(y, x).theta, rel=1e-12)
    exact = quiet_nbls(y * (y + 2e12), x * (x + 2e12)).theta
    assert quiet_nbls(y + 1e12, x + 1e12, power=2).theta == pytest.approx(exact, rel=1e-12)


def test_large_int32_values_do_not_wrap_when_squared():
    y, x = ((5e7 * z).astype(np.int32) for z in returns())
    assert quiet_nbls(y, x, power=2) == quiet_nbls(y.astype(float), x.astype(float), power=2)


def test_the_thread_count_changes_no_bit():
    y, x = returns(50_000)
    tsdep.set_num_threads(1)
    alone = tsdep.nbls(y, x, power=2)
    tsdep.set_num_threads(3)
    assert tsdep.nbls(y, x, power=2) == alone


def test_returns_in_levels_have_no_memory_gap():
    with pytest.warns(tsdep.AssumptionWarning, match="no sign of a gap.*try power 2"):
        fit = tsdep.nbls(*returns(4000))
    assert not fit.has_memory_gap
    assert "exposure" not in str(fit)


def test_unrelated_volatilities_seldom_show_a_memory_gap():
    pairs = tsdep.simulate.stochastic_volatility(4000, size=400, rng=0).reshape(200, 2, -1)
    assert np.mean([quiet_nbls(y, x, power=2).has_memory_gap for y, x in pairs]) < 0.05


def test_a_negative_theta_has_no_even_root(rng):
    wave = np.sin(np.arange(1000) / 40)
    y, x = rng.standard_normal((2, 1000)) * [1.1 - wave, 1.1 + wave]
    with pytest.warns(tsdep.AssumptionWarning) as caught:
        fit = tsdep.nbls(y, x, power=2)
    assert "negative" in str(caught[0].message)
    assert fit.theta < 0
    assert fit.to_dict()["beta"] is None


def test_a_weak_instrument_is_named():
    fit = quiet_nbls(*returns(4000, beta=0), power=2, method="instrumented")
    assert any("weak instrument" in warning for warning in fit.warnings)


def test_prices_warn_when_squared_but_may_cointegrate_in_levels(rng):
    x = 100 + np.cumsum(rng.standard_normal(2000))
    y = 2 * x + rng.standard_normal(2000)
    assert tsdep.nbls(y, x).theta == pytest.approx(2, abs=0.01)
    with pytest.warns(tsdep.NonstationarityWarning, match="log returns"):
        tsdep.nbls(y, x, power=2)


def test_a_series_regressed_on_itself_is_an_exact_fit():
    _, x = returns()
    with pytest.warns(tsdep.DataWarning, match="fitted exactly"):
        fit = tsdep.nbls(x, x, power=2)
    assert (fit.theta, fit.beta) == (1, 1)
    assert_array_equal(fit.residuals, 0)
    assert "nan" not in str(fit)


def test_a_memory_at_its_bound_is_reported(rng):
    x = np.cumsum(rng.standard_normal(2000))
    cycle = 1e3 * np.sin(2 * np.pi * 130 / 2000 * np.arange(2000))
    fit = quiet_nbls(x + cycle, x, memory_bandwidth=130, bandwidth=20)
    assert "residuals is at its bound" in " ".join(fit.warnings)


def test_a_series_of_nearly_all_zeros_warns():
    y, x = returns()
    x[3:] = 0
    assert "x is nearly all zeros" in " ".join(quiet_nbls(y, x, power=2).warnings)


def test_pandas_series_are_aligned_on_their_dates():
    y, x = returns(2**14)
    dates = pd.date_range("1980", periods=len(y))
    with pytest.warns(tsdep.DataWarning, match="dropped"):
        fit = tsdep.nbls(
            pd.Series(y, dates, name="fund")[5:], pd.Series(x, dates, name="index")[-4::-1], power=2
        )
    assert fit.theta == tsdep.nbls(y[5:-3], x[5:-3], power=2).theta
    assert "times the exposure of index" in str(fit)


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_the_columns_of_a_table_keep_their_names_and_lose_their_leading_gaps(frame):
    y, x = returns()
    other = np.r_[np.nan, returns(seed=1)[1][1:]]
    fit = quiet_nbls(y, frame({"a": x, "b": other}))
    assert (fit.names, fit.nobs) == (("y", "a", "b"), 299)
    assert_array_equal(fit.theta, quiet_nbls(y[1:], np.c_[x, other][1:].tolist()).theta)
    assert json.loads(json.dumps(fit.to_dict(), allow_nan=False))["bandwidth"] == 17
    assert pickle.loads(pickle.dumps(fit)) == fit


def test_the_plot_draws_the_path_and_shows_names_as_text():
    y, x = returns()
    fit = quiet_nbls(y, pd.Series(x, name=r"_$\bad$"), power=2)
    ax = fit.plot(Figure().subplots())
    assert_array_equal(ax.lines[0].get_ydata(), fit.path)
    assert "bad" in ax.get_legend().get_texts()[0].get_text()
    ax.figure.savefig(io.BytesIO())


Y, X = returns(100)


@pytest.mark.parametrize(
    ("y", "x", "options", "words"),
    [
        (Y, X[1:], {}, "same length"),
        (Y[:9], X[:9], {}, "too short"),
        (Y, np.full(100, 0.1), {}, "x is constant"),
        (Y, np.sign(X), {"power": 2}, r"x\^2 is constant"),
        (Y, np.tile([1.0, -1.0], 50), {}, "pure cycle"),
        (Y, np.c_[X, 2 * X], {}, "collinear"),
        (Y, np.c_[X, np.abs(X)], {"power": 2}, "collinear once raised"),
        (Y, np.stack([X, X]), {}, "time along the rows"),
        (Y, np.c_[X, X**2, X**3], {"bandwidth": 1}, "from 2 to 50"),
        (Y, X, {"bandwidth": 51}, "from 1 to 50"),
        (Y, X, {"memory_bandwidth": 51}, "memory_bandwidth is 51"),
        (Y, X, {"power": 0}, "at least 1"),
        (Y, X, {"power": 21}, "from 1 to 20"),
        (Y, X, {"power": 1.5}, "whole number"),
        (Y, X, {"method": "ols"}, "choose one of"),
        (Y, X, {"method": "instrumented"}, "needs power 2"),
        (1e160 * Y, 1e-160 * X, {}, "beyond double precision"),
        (Y, np.where(np.arange(100) == 7, np.nan, X), {}, "missing"),
    ],
)
def test_bad_input_is_refused_with_its_cause(y, x, options, words):
    with pytest.raises(tsdep.InputError, match=words):
        tsdep.nbls(y, x, **options)
