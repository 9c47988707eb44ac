"""Allowing for a third series, and keeping time across gaps."""

import numpy as np
import pandas as pd
import pytest
from awkward import LAG_TESTS, PAIR_TESTS
from scipy import stats

import tsdep
from bench.drivers import DRIVERS, GAPS

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")

COMPARISONS = PAIR_TESTS | {"analyze": tsdep.analyze}


def alarms_are_few(pvalues):
    return np.sum(np.array(pvalues) <= 0.05) <= stats.binom.ppf(0.999, len(pvalues), 0.07)


def lagged(rng, n=800, lag=7, weight=0.5):
    y, noise = rng.standard_normal((2, n))
    return noise + weight * np.roll(y, lag), y


@pytest.mark.parametrize("kind", DRIVERS)
def test_a_common_driver_is_no_link_once_it_is_given(rng, kind):
    samples = [DRIVERS[kind](400, rng) for _ in range(50)]
    assert alarms_are_few([tsdep.analyze(x, y, given=driver).pvalue for x, y, driver in samples])


@pytest.mark.parametrize("name", COMPARISONS)
def test_given_removes_the_common_part_and_keeps_a_direct_link(rng, name):
    driver, u, v = rng.standard_normal((3, 1500))
    x, y = np.roll(driver, 1) + u, np.roll(driver, 2) + v
    call = COMPARISONS[name]
    assert call(x, y).pvalue < 1e-3 < call(x, y, given=driver).pvalue
    direct = call(x, y + 0.8 * u, given=pd.Series(driver, name="market"))
    assert direct.pvalue < 1e-3
    assert "what market" in " ".join(str(direct).split())


def test_given_takes_every_kind_of_container(rng):
    x, y, a, b = rng.standard_normal((4, 300))
    days = pd.date_range("2020", periods=300)
    x, y = pd.Series(x + a + b, days), pd.Series(y + a - b, days)
    frame = pd.DataFrame({"a": a, "b": b}, days)
    expected = tsdep.analyze(x, y, given=frame)
    assert expected.given == ("a", "b")
    dated_by_column = frame.rename_axis("date").reset_index()
    for given in (
        [a, b],
        np.column_stack([a, b]),
        {"a": a, "b": frame["b"][::-1]},
        frame[::-1],
        dated_by_column,
    ):
        assert tsdep.analyze(x, y, given=given).logpvalue == expected.logpvalue


def test_an_index_in_levels_explains_returns(rng):
    market, u, v = 0.01 * rng.standard_normal((3, 1000))
    assert tsdep.analyze(market + u, market + v, given=100 * np.exp(market.cumsum())).pvalue > 1e-3


@pytest.mark.parametrize("call", [tsdep.analyze, tsdep.hong_test, tsdep.cross_correlation])
def test_a_series_that_the_given_ones_explain_wholly_is_refused(rng, call):
    y, a, b = rng.standard_normal((3, 200))
    with pytest.raises(tsdep.InputError, match="x is explained wholly by the given series"):
        call(2 * a - np.roll(b, 3) + 5, y, given=[a, b])


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("market", "the series itself"),
        ({}, "no series"),
        (np.ones(100), "constant"),
        (np.arange(50.0), "length"),
    ],
)
def test_impossible_given_series_are_refused(rng, given, message):
    with pytest.raises(tsdep.InputError, match=message):
        tsdep.analyze(*rng.standard_normal((2, 100)), given=given)


@pytest.mark.parametrize("pattern", GAPS)
@pytest.mark.parametrize("name", ["analyze", "spectral_test", "hong_test", "ecf_test"])
def test_masked_gaps_keep_the_size(rng, name, pattern):
    pvalues = []
    for _ in range(60):
        pair = np.exp(0.5 * tsdep.simulate.arfima(300, ar=[0.6], size=2, rng=rng))
        pair[GAPS[pattern](300, rng)] = np.nan
        pvalues.append(COMPARISONS[name](*pair, missing="mask").pvalue)
    assert alarms_are_few(pvalues)


@pytest.mark.parametrize("pattern", GAPS)
@pytest.mark.parametrize("name", [*LAG_TESTS, "analyze", "cross_correlation"])
def test_a_masked_gap_keeps_a_lag_of_7(rng, name, pattern):
    pair = np.array(lagged(rng, 2000, weight=3))
    pair[GAPS[pattern](2000, rng)] = np.nan
    assert {**COMPARISONS, "cross_correlation": tsdep.cross_correlation}[name](
        *pair, missing="mask"
    ).peak_lag == 7


def test_a_masked_correlation_is_the_mean_product_of_the_pairs_that_are_there(rng):
    x, y = lagged(rng, 300, lag=0)
    x[rng.random(300) < 0.2] = y[:60] = np.nan
    u, v = ((one - np.nanmean(one)) / np.nanstd(one) for one in (x, y))
    result = tsdep.cross_correlation(x, y, missing="mask", max_lag=3)
    assert result.nobs == np.sum(~np.isnan(x + y))
    assert result.values[3] == pytest.approx(np.nanmean(u * v))
    assert result.values[5] == pytest.approx(np.nansum(u[2:] * v[:-2]) / result.nobs)


@pytest.mark.parametrize(
    "dates",
    [
        pd.date_range("2020", periods=400),
        pd.bdate_range("2020", periods=400),
        pd.date_range("2020-03", periods=400, tz="Europe/Berlin"),
        pd.date_range("2020-03-20", periods=400, freq="h", tz="Europe/Berlin"),
        pd.date_range("1980", periods=400, freq="MS"),
        pd.date_range("1980", periods=400, freq=pd.offsets.MonthEnd()),
        pd.period_range("1900", periods=400, freq="Q"),
    ],
    ids=["days", "working days", "zoned days", "zoned hours", "months", "month ends", "quarters"],
)
def test_a_skipped_date_is_a_gap(rng, dates):
    x, y = (pd.Series(one, dates) for one in lagged(rng, 400))
    x[1:-1] = x[1:-1].mask(rng.random(398) < 0.15)
    y[1:-1] = y[1:-1].mask(rng.random(398) < 0.15)
    skipping = tsdep.analyze(x.dropna(), y.dropna(), missing="mask")
    assert skipping == tsdep.analyze(x, y, missing="mask")
    assert skipping.peak_lag == 7
    assert tsdep.clean(x.dropna(), missing="mask").shocks.isna().equals(x.isna())


def test_masking_a_series_without_gaps_changes_nothing(rng):
    x, y = lagged(rng, 300)
    for call in COMPARISONS.values():
        assert call(x, y, missing="mask") == call(x, y)


def test_what_cannot_mask_says_so(rng):
    x, y = lagged(rng, 200)
    x[50] = np.nan
    for call in (tsdep.whittle, tsdep.local_whittle, tsdep.periodogram):
        with pytest.raises(tsdep.InputError, match="cannot mask"):
            call(x, missing="mask")
    with pytest.raises(tsdep.InputError, match="cannot mask"):
        tsdep.hong_test(x, y, calibration="shift", missing="mask")
    with pytest.warns(tsdep.DataWarning, match="cannot mask gaps"):
        tsdep.ecf_test(x, y, missing="mask")


@pytest.mark.parametrize("call", [tsdep.analyze, tsdep.hong_test])
def test_series_that_barely_overlap_are_refused(rng, call):
    x, y = lagged(rng, 200)
    x[103:] = y[:100] = np.nan
    with pytest.raises(tsdep.InputError, match="of the same times"):
        call(x, y, missing="mask")
