import json
import pickle
import warnings

import numpy as np
import pandas as pd
import pyelw
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tsdep
from reference import memory as reference

pytestmark = pytest.mark.filterwarnings("error::tsdep.TsdepWarning")
either_form = pytest.mark.parametrize("exact", [False, True])


def integrated(n, d, seed=0):
    return tsdep.fractional_difference(np.random.default_rng(seed).standard_normal(n), -d)


@pytest.mark.parametrize(
    ("bandwidth", "exact", "published"),
    [(None, False, 0.409044), (25, False, 0.466848), (180, False, 0.376356), (68, True, 0.407459)],
)
def test_the_nile_minima_give_the_published_estimates(nile, bandwidth, exact, published):
    fit = tsdep.local_whittle(nile, bandwidth=bandwidth, exact=exact)
    assert fit.d == pytest.approx(published, abs=1e-5)


@either_form
@pytest.mark.parametrize("d", [-0.8, -0.5, 0.0, 0.3, 0.5, 1.0, 1.5, 2.2])
@pytest.mark.parametrize(("n", "m"), [(16, 8), (101, 20), (240, 120)])
def test_the_estimate_minimises_the_literal_objective(n, m, d, exact):
    x = 3 + integrated(n, d, seed=n)
    with warnings.catch_warnings(action="ignore", category=tsdep.TsdepWarning):
        fit = tsdep.local_whittle(x, bandwidth=m, exact=exact)
    assert fit.d == pytest.approx(reference.local_whittle(x, m, exact), abs=1e-6)


def test_a_long_series_gives_the_estimates_of_pyelw():
    x = tsdep.simulate.arfima(20_011, d=0.45, ar=[0.3], rng=1)
    assert tsdep.local_whittle(x).d == pytest.approx(pyelw.LW().fit(x).d_hat_, abs=1e-6)
    theirs = pyelw.ELW(mean_est="mean").fit(x).d_hat_
    assert tsdep.local_whittle(x, exact=True).d == pytest.approx(theirs, abs=1e-6)


@pytest.mark.parametrize("d", [-0.3, 0.6, 1.0, 1.4, 2.2])
def test_the_exact_form_finds_any_memory_whatever_the_level(d):
    fit = tsdep.local_whittle(1000 + integrated(8192, d), exact=True)
    assert abs(fit.d - d) < 3 * fit.stderr


def test_the_standard_error_is_the_spread_of_the_estimates():
    with warnings.catch_warnings(action="ignore", category=tsdep.AssumptionWarning):
        fits = [tsdep.local_whittle(x) for x in tsdep.simulate.arfima(512, d=0.2, size=3000, rng=0)]
    assert np.mean([bool(fit.warnings) for fit in fits]) < 0.005
    assert fits[0].stderr == pytest.approx(np.std([fit.d for fit in fits]), rel=0.06)
    assert fits[0].asymptotic_stderr == 0.5 / np.sqrt(57)
    lower, upper = fits[0].conf_int(0.9)
    assert upper - lower == pytest.approx(2 * 1.6448536 * fits[0].stderr)


@given(
    seed=st.integers(0, 1000),
    scale=st.sampled_from([1e-160, -1e-3, 7.0, 1e160]),
    shift=st.sampled_from([0.0, -5.0, 1e9]),
    exact=st.booleans(),
)
def test_scale_and_shift_leave_the_estimate_alone(seed, scale, shift, exact):
    x = integrated(300, 0.2, seed)
    moved = tsdep.local_whittle(scale * (x + shift), exact=exact)
    assert moved.d == pytest.approx(tsdep.local_whittle(x, exact=exact).d, abs=1e-6)


@either_form
def test_the_thread_count_changes_no_bit(exact):
    x = integrated(1 << 17, 0.3)
    tsdep.set_num_threads(1)
    alone = tsdep.local_whittle(x, exact=exact)
    tsdep.set_num_threads(3)
    assert tsdep.local_whittle(x, exact=exact) == alone


def test_prices_send_the_plain_form_to_the_exact_one():
    prices = 100 + integrated(2000, 1.0)
    with pytest.warns(tsdep.NonstationarityWarning, match="exact form"):
        tsdep.local_whittle(prices)
    assert "looks nonstationary" in str(tsdep.local_whittle(prices, exact=True))


def test_an_estimate_at_a_bound_says_so():
    with pytest.warns(tsdep.ConvergenceWarning, match="at its bound, 2.5"):
        fit = tsdep.local_whittle(integrated(500, 3.5), exact=True)
    assert fit.at_bound
    assert fit.d == pytest.approx(2.5)


def test_an_overdifferenced_series_is_named_as_such():
    with pytest.warns(tsdep.AssumptionWarning, match="overdifferenced"):
        tsdep.local_whittle(integrated(5000, -0.8), bandwidth=1000)


@either_form
def test_a_series_of_nearly_all_zeros_warns(exact):
    x = np.zeros(500)
    x[[30, 222]] = 1
    with pytest.warns(tsdep.DataWarning, match="rests on 2 of its 500"):
        assert np.isfinite(tsdep.local_whittle(x, exact=exact).d)


@either_form
@pytest.mark.parametrize(
    ("x", "options", "words"),
    [
        (np.full(100, 0.1), {}, "constant"),
        (np.tile([1.0, -1.0], 50), {}, "pure cycle"),
        (np.arange(5.0), {}, "too short"),
        (np.r_[np.inf, np.arange(99.0)], {}, "infinite"),
        (np.arange(100.0), {"bandwidth": 51}, "from 3 to 50"),
        (np.arange(100.0), {"bandwidth": 2}, "from 3 to 50"),
        (np.arange(100.0), {"bandwidth": 0.65}, "whole number"),
    ],
)
def test_bad_input_is_refused_with_its_cause(x, options, words, exact):
    with pytest.raises(tsdep.InputError, match=words):
        tsdep.local_whittle(x, exact=exact, **options)


def test_the_result_prints_pickles_and_turns_into_json():
    x = pd.Series(np.r_[np.nan, integrated(4000, 0.3)], name="flow")
    fit = tsdep.local_whittle(x)
    assert fit.nobs == 4000
    assert "flow shows stationary long memory" in str(fit)
    assert pickle.loads(pickle.dumps(fit)) == fit
    assert json.loads(json.dumps(fit.to_dict()))["bandwidth"] == 219
