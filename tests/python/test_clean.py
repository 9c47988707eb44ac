import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal, stats

import tsdep


def wave(n, period):
    return np.sin(2 * np.pi * np.arange(n) / period)


def recovers(cleaned, noise):
    return np.corrcoef(np.asarray(cleaned.shocks), noise)[0, 1]


def words(result):
    return " ".join(str(result).split())


def test_the_shocks_of_white_noise_are_its_normal_scores(rng):
    plain = 0
    for x in rng.standard_normal((40, 300)):
        scores = stats.norm.ppf(stats.rankdata(x) / 301)
        cleaned = tsdep.clean(x)
        assert recovers(cleaned, scores) > 0.93
        plain += np.allclose(cleaned.shocks, scores / scores.std(), atol=1e-9)
    assert plain >= 15


def test_noise_and_long_memory_are_seldom_given_a_period_or_a_break(rng):
    series = [
        *rng.standard_normal((100, 500)),
        *tsdep.simulate.arfima(500, d=0.3, size=100, rng=rng),
    ]
    cleaned = [tsdep.clean(x) for x in series]
    assert sum(bool(one.periods or one.breaks) for one in cleaned) <= stats.binom.ppf(
        0.999, 200, 0.03
    )


@pytest.mark.parametrize(
    ("period", "n"), [(7, 300), (12, 120), (24, 500), (37, 900), (365.25, 2922)]
)
def test_a_period_is_found_with_no_dates(rng, period, n):
    noise = rng.standard_normal(n)
    cleaned = tsdep.clean(3 * wave(n, period) + signal.lfilter([1], [1, -0.5], noise))
    assert cleaned.periods == pytest.approx((period,), rel=0.01)
    assert recovers(cleaned, noise) > 0.9


def test_a_period_that_is_neither_whole_nor_customary_is_found(rng):
    cleaned = tsdep.clean(3 * wave(2000, 29.53) + rng.standard_normal(2000))
    assert cleaned.periods == pytest.approx((29.53,), abs=0.03)


@pytest.mark.parametrize("dated", [False, True])
def test_a_day_within_a_week_is_found(rng, dated):
    t, noise = np.arange(168 * 8), rng.standard_normal(168 * 8)
    x = 4 * wave(len(t), 24) - 3 * (t % 168 >= 120) + noise
    cleaned = tsdep.clean(
        pd.Series(x, pd.date_range("2024", periods=len(t), freq="h")) if dated else x
    )
    assert cleaned.periods == (24, 168)
    assert recovers(cleaned, noise) > 0.85
    assert ("the daily season and the weekly season" in words(cleaned)) == dated


def test_a_season_in_the_variance_alone_is_found_and_divided_out(rng):
    noise = rng.standard_normal(1200)
    cleaned = tsdep.clean(np.exp(wave(1200, 12)) * noise)
    assert cleaned.periods == (12,)
    by_phase = cleaned.shocks.reshape(-1, 12).std(axis=0)
    assert by_phase.max() < 1.4 * by_phase.min()


def test_weekdays_keep_their_season_across_holidays(rng):
    days = pd.bdate_range("2020", periods=1100)
    days = days[rng.random(1100) > 0.05]
    noise = rng.standard_normal(len(days))
    cleaned = tsdep.clean(pd.Series(3.0 * (days.day_of_week == 0) + noise, days))
    assert cleaned.periods == (5,)
    assert recovers(cleaned, noise) > 0.95


def test_the_daily_season_follows_the_clock_on_the_wall(rng):
    hours = pd.date_range("2023-03-01", periods=24 * 50, freq="h", tz="Europe/Berlin")
    noise = rng.standard_normal(len(hours))
    cleaned = tsdep.clean(pd.Series(8.0 * (hours.hour == 9) + noise, hours), seasons="1D")
    assert recovers(cleaned, noise) > 0.97


def test_breaks_are_placed_and_named_by_their_dates(rng):
    days = pd.date_range("2020", periods=900)
    t = np.arange(900)
    cleaned = tsdep.clean(
        pd.Series(4.0 * (t >= 200) + np.where(t >= 600, 5, 1) * rng.standard_normal(900), days)
    )
    assert cleaned.level_breaks == pytest.approx((200,), abs=3)
    assert cleaned.variance_breaks == pytest.approx((600,), abs=10)
    assert cleaned.breaks == (*cleaned.level_breaks, *cleaned.variance_breaks)
    assert f"a break in the level at {days[cleaned.breaks[0]]:%Y-%m-%d}" in words(cleaned)
    assert cleaned.shocks.index.equals(days)


def test_each_transform_is_chosen_where_it_belongs(rng):
    noise = rng.standard_normal(600)
    persistent = signal.lfilter([1], [1, -0.5], noise)
    series = {
        "none": 50 + persistent,
        "log": np.exp(persistent),
        "diff": noise.cumsum() - 1000,
        "logdiff": np.exp(0.05 * noise.cumsum()),
    }
    for transform, x in series.items():
        cleaned = tsdep.clean(x)
        assert cleaned.transform == transform
        assert recovers(cleaned, noise) > 0.95


def test_closed_days_and_values_carried_forward_are_left_out(rng):
    is_open = np.arange(700) % 7 < 5
    noise = rng.standard_normal(700) * is_open
    for x in (100 * np.exp(0.01 * noise.cumsum()), (100 + 5 * noise) * is_open):
        cleaned = tsdep.clean(x)
        assert (cleaned.still_rows, cleaned.periods) == (200, (7,))
        assert not cleaned.shocks[~is_open].any()
        assert recovers(cleaned, noise) > 0.95


@pytest.mark.parametrize(
    ("seasons", "periods"),
    [
        (None, ()),
        (7, (7,)),
        ("7D", (7,)),
        ("W", (7,)),
        (pd.Timedelta(days=7), (7,)),
        ([365.25, "1W"], (7, 365.25)),
        ("1Y", (365.25,)),
    ],
)
def test_seasons_are_given_as_rows_or_as_spans_of_time(rng, seasons, periods):
    x = pd.Series(wave(800, 7) + rng.standard_normal(800), pd.date_range("2020", periods=800))
    assert tsdep.clean(x, seasons=seasons).periods == periods


@pytest.mark.parametrize(
    ("seasons", "message"),
    [
        (1, "from 2 to 50"),
        (51, "from 2 to 50"),
        (float("nan"), "finite"),
        (True, "finite"),
        ("1D", "no dates"),
        ("7", "numbers of rows"),
        ("weekly", "numbers of rows"),
    ],
)
def test_impossible_seasons_are_refused(rng, seasons, message):
    with pytest.raises(tsdep.InputError, match=message):
        tsdep.clean(rng.standard_normal(100), seasons=seasons)


@pytest.mark.parametrize("x", [np.arange(100.0), np.arange(140.0) % 7, np.arange(100) % 2])
def test_a_series_with_no_surprises_is_refused(x):
    with pytest.raises(tsdep.InputError, match="no surprises|constant"):
        tsdep.clean(x)


@given(st.integers(0, 10**6), st.floats(1e-8, 1e8), st.floats(-3, 0))
def test_scale_and_shift_keep_the_shocks(seed, scale, shift):
    x = 2 * wave(240, 12) + np.random.default_rng(seed).standard_normal(240)
    assert tsdep.clean(scale * (x + shift)).shocks == pytest.approx(tsdep.clean(x).shocks, abs=1e-6)


@given(st.integers(0, 10**6), st.integers(20, 90), st.floats(0, 0.9), st.floats(0, 0.5))
def test_short_tied_and_gappy_series_give_numbers_or_a_clear_error(seed, n, zeros, gaps):
    rng = np.random.default_rng(seed)
    x = np.where(rng.random(n) < zeros, 0, rng.standard_cauchy(n).round(1))
    x = np.where(rng.random(n) < gaps, np.nan, x.cumsum() if seed % 2 else x)
    try:
        shocks = tsdep.clean(x, missing="mask").shocks
    except tsdep.InputError as error:
        assert str(error).startswith("x ")
    else:
        assert np.array_equal(np.isfinite(shocks), np.isfinite(x))


def test_the_result_pickles_and_draws_its_dates():
    pyplot = pytest.importorskip("matplotlib.pyplot")
    pyplot.switch_backend("agg")
    cleaned = tsdep.clean(tsdep.datasets.climate()["sea"])
    assert pickle.loads(pickle.dumps(cleaned)) == cleaned
    assert "the yearly season" in words(cleaned)
    assert cleaned.plot().lines[0].get_xdata()[0] == np.datetime64("1964-05")
    pyplot.close("all")


@pytest.mark.parametrize("periods", [(), (24,), (29.53,), (24, 20_000)], ids=str)
def test_a_long_series_shows_its_short_and_its_slow_periods(rng, periods):
    x = sum(2 * wave(100_000, period) for period in periods) + rng.standard_normal(100_000)
    assert tsdep.clean(x).periods == pytest.approx(periods, rel=0.01)
