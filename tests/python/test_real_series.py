"""analyze and the single tests on series with calendars, long delays and one-way links."""

import warnings

import numpy as np
import pandas as pd
import pytest
from awkward import PAIR_TESTS
from scipy import stats

import tsdep
from bench.calendars import CALENDARS

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")


def at_most(runs, rate):
    return stats.binom.ppf(0.999, runs, rate)


def delayed(rng, n, delay, r):
    source = rng.standard_normal(n + delay)
    return source[delay:], r * source[:n] + np.sqrt(1 - r * r) * rng.standard_normal(n)


@pytest.mark.parametrize("kind", CALENDARS)
def test_a_shared_calendar_is_no_link(rng, kind):
    xs, ys = (CALENDARS[kind](100, 840 if kind == "days and weeks" else 280, rng) for _ in "xy")
    alarms = sum(tsdep.analyze(x, y).pvalue <= 0.05 for x, y in zip(xs, ys, strict=True))
    assert alarms <= at_most(100, 0.08)


def test_a_link_is_found_under_a_shared_season_and_the_report_says_what_it_took_out(rng):
    x, y = delayed(rng, 730, 3, 0.4)
    days = pd.date_range("2020", periods=730)
    week = 5.0 * (days.day_of_week >= 5)
    report = tsdep.analyze(pd.Series(x + week, days), pd.Series(y + week, days))
    assert [periods[0] for periods in report.periods] == [7, 7]
    assert (report.peak_lag, report.main_leader) == (-3, "x")
    assert report.delay == pd.Timedelta(days=-3)
    text = " ".join(str(report).split())
    assert "x ahead by 3 days" in text
    assert "took out the weekly season" in text


@pytest.mark.parametrize(
    ("frequency", "lag", "said"),
    [
        ("h", 5, "5 hours"),
        ("30min", 5, "2.5 hours"),
        ("MS", 2, "2 months"),
        ("B", 4, "4 working days"),
    ],
)
def test_the_delay_is_given_in_the_unit_of_the_dates(rng, frequency, lag, said):
    dates = pd.date_range("1990", periods=400, freq=frequency)
    report = tsdep.analyze(*(pd.Series(one, dates) for one in delayed(rng, 400, lag, 0.7)))
    assert f"ahead by {said}" in " ".join(str(report).split())


def test_the_picture_shows_dates_and_lags_in_time(rng):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    pyplot.switch_backend("agg")
    dates = pd.date_range("2020", periods=400, freq="h")
    ax = tsdep.analyze(*(pd.Series(one, dates) for one in delayed(rng, 400, 40, 0.7))).plot()
    assert ax.get_xlabel().startswith("lag in hours")
    assert ax.get_xlim()[0] < -40
    assert ax.figure.axes[0].lines[0].get_xdata()[0] == dates[0]
    pyplot.close("all")


@pytest.mark.parametrize("delay", [14, 19, 91])
def test_a_long_delay_is_found_up_to_an_eighth_of_the_length(rng, delay):
    report = tsdep.analyze(*delayed(rng, 730, delay, 0.5))
    assert (report.peak_lag, report.main_leader, report.finding) == (-delay, "x", "linear")
    linear = report.checks["linear"]
    assert linear.peak_lag in linear.lags
    assert linear.contributions.sum() == pytest.approx(linear.statistic)


def test_max_lag_narrows_and_widens_the_search(rng):
    x, y = delayed(rng, 400, 120, 0.8)
    assert tsdep.analyze(x, y).pvalue > 1e-3
    assert tsdep.analyze(x, y, max_lag=150).peak_lag == -120
    x, y = delayed(rng, 400, 4, 0.8)
    assert tsdep.analyze(x, y, max_lag=3).pvalue > 1e-3
    assert tsdep.analyze(x, x + y, max_lag=0).lead_logpvalues is None
    for wrong in (-1, 400, 2.5):
        with pytest.raises(tsdep.InputError, match="max_lag"):
            tsdep.analyze(x, y, max_lag=wrong)


def test_a_one_way_link_between_events_is_seldom_called_feedback(rng):
    leaders = []
    for _ in range(100):
        events = rng.random(502) < 0.1
        follower = (events[:-2] & (rng.random(500) < 0.5)) | (rng.random(500) < 0.05)
        leaders.append(tsdep.analyze(events[2:], follower).leader)
    assert set(leaders) <= {"x", "both"}
    assert leaders.count("both") <= at_most(100, 0.05)


def test_the_main_leader_is_the_side_that_leads_clearly_more(rng):
    u, v = rng.standard_normal((2, 4000))
    uneven = tsdep.analyze(u + 0.12 * np.roll(v, 1), v + 0.6 * np.roll(u, 2))
    assert (uneven.leader, uneven.main_leader) == ("both", "x")
    even = tsdep.analyze(u + 0.3 * np.roll(v, 1), v + 0.3 * np.roll(u, 2), level=0.001)
    assert (even.leader, even.main_leader) == ("both", None)


@pytest.mark.parametrize("r", [0, 0.15, 0.5])
def test_the_interval_covers_the_correlation_at_the_chosen_lag(rng, r):
    misses = 0
    for _ in range(150):
        report = tsdep.analyze(*delayed(rng, 200, 2, r))
        low, high = report.effect_interval
        assert low <= report.effect <= high < low + 0.65
        misses += not low <= (r if report.peak_lag == -2 else 0) <= high
    assert misses <= at_most(150, 0.05)


CALLS = PAIR_TESTS | {"cross_correlation": tsdep.cross_correlation}


@pytest.mark.parametrize("name", CALLS)
@pytest.mark.parametrize(
    ("kind", "word"), [("December peak", "season of 12"), ("level break", "break near")]
)
def test_a_single_test_warns_of_a_shared_calendar_and_cleans_on_request(rng, name, kind, word):
    x, y = CALENDARS[kind](2, 360, rng)
    with pytest.warns(tsdep.AssumptionWarning, match=f"{word}.*clean=True"):
        CALLS[name](x, y)
    with warnings.catch_warnings():
        warnings.simplefilter("error", tsdep.AssumptionWarning)
        CALLS[name](x, rng.standard_normal(360))
        cleaned = CALLS[name](x, y, clean=True)
    assert all(one.periods or one.breaks for one in cleaned.cleaning)
    assert "took out" in str(cleaned)


def test_a_cleaned_test_is_the_test_of_the_shocks(rng):
    x, y = CALENDARS["December peak"](2, 360, rng)
    shocks = [tsdep.clean(one).shocks for one in (x, y)]
    assert tsdep.hong_test(x, y, clean=True).statistic == pytest.approx(
        tsdep.hong_test(*shocks).statistic
    )


@pytest.mark.parametrize("name", ["hong_test", "spectral_test", "ecf_test"])
@pytest.mark.parametrize("kind", ["weekly counts", "shut on Sundays"])
def test_cleaned_tests_keep_their_size_on_a_shared_week(rng, name, kind):
    xs, ys = (CALENDARS[kind](100, 350, rng) for _ in "xy")
    pvalues = [PAIR_TESTS[name](x, y, clean=True).pvalue for x, y in zip(xs, ys, strict=True)]
    assert np.sum(np.array(pvalues) <= 0.05) <= at_most(100, 0.08)


def test_one_extreme_value_draws_a_warning_and_cleaning_finds_the_link(rng):
    x, y = delayed(rng, 300, 1, 0.45)
    x[100] = 1000
    with pytest.warns(tsdep.AssumptionWarning, match=r"1000, at position 100.*clean=True"):
        tsdep.hong_test(x, y)
    assert tsdep.hong_test(x, y, clean=True).pvalue < 1e-6
