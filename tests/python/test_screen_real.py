"""Screens with analyze's answers, given series and masks, and the reading of `against`."""

import pickle
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
import pytest

import tsdep

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")

DAYS = pd.date_range("2020", periods=420)


@pytest.fixture
def market(rng):
    return pd.Series(rng.standard_normal(420), DAYS, name="market")


@pytest.fixture
def shops(rng, market):
    a, b, c, d, e, f = rng.standard_normal((6, 420))
    week = 4.0 * (DAYS.day_of_week >= 5)
    columns = {
        "a": a + week,
        "noise": f,
        "price": np.exp(0.01 * (c + market).cumsum()),
        "b": b + 0.8 * np.roll(a, 20) + week,
        "d": d + market,
        "e": e * (0.2 + np.abs(np.roll(f, 1))),
    }
    return pd.DataFrame(columns, DAYS)


def with_holes(frame, rng, inside):
    frame = frame.copy()
    frame.iloc[:60, 0] = frame.iloc[-30:, 3] = np.nan
    if inside:
        frame.iloc[rng.choice(np.arange(70, 380), 30), 4] = np.nan
    return frame


@pytest.mark.parametrize("missing", ["whole", "raise", "drop", "mask"])
@pytest.mark.parametrize("is_given", [False, True])
def test_each_entry_equals_analyze(rng, shops, market, missing, is_given):
    data = shops if missing == "whole" else with_holes(shops, rng, missing != "raise")
    options = {"missing": missing.replace("whole", "raise"), "given": market if is_given else None}
    frame = tsdep.screen(data, test="analyze", **options).to_frame()
    assert len(frame) == 15
    for row in frame.itertuples():
        report = tsdep.analyze(data[row.x], data[row.y], **options)
        assert (row.logpvalue, row.effect) == pytest.approx(
            (report.logpvalue, report.effect), rel=1e-9
        )
        for name in ("finding", "main_leader", "peak_lag", "nobs"):
            assert getattr(row, name) == getattr(report, name)


@pytest.mark.parametrize("test", ["spectral", "hong", "haugh", "koch_yang", "ecf"])
@pytest.mark.parametrize("options", [{}, {"clean": True}, {"given": True}], ids=str)
def test_each_masked_entry_equals_the_pair_function(rng, shops, market, test, options):
    data = with_holes(shops.drop(columns="noise"), rng, True)
    options = options | {"missing": "mask", "given": market if "given" in options else None}
    for row in tsdep.screen(data, test=test, **options).to_frame().itertuples():
        result = getattr(tsdep, f"{test}_test")(data[row.x], data[row.y], **options)
        assert row.logpvalue == pytest.approx(result.logpvalue, rel=1e-6, abs=1e-9)
        assert row.nobs == result.nobs


def test_the_result_names_the_links_their_groups_and_what_was_given(shops, market):
    plain = tsdep.screen(shops, test="analyze", threshold=0.001)
    assert {(r.x, r.y, r.finding) for r in plain.to_frame().itertuples()} == {
        ("a", "b", "linear"),
        ("price", "d", "linear"),
        ("noise", "e", "volatility"),
    }
    given = tsdep.screen(shops, test="analyze", given=market, threshold=0.001)
    text = " ".join(str(given).split())
    assert "beyond what market can explain" in text
    assert "2 groups: {a, b} and {noise, e}" in text
    assert "x 20 days ahead" in text
    assert pickle.loads(pickle.dumps(given)) == given


def test_the_heat_map_puts_related_columns_side_by_side(shops):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    pyplot.switch_backend("agg")
    ax = tsdep.screen(shops, test="analyze", threshold=0.001).plot()
    names = [label.get_text() for label in ax.get_yticklabels()]
    assert {frozenset(names[i : i + 2]) for i in (0, 2, 4)} == set(
        map(frozenset, [("a", "b"), ("price", "d"), ("noise", "e")])
    )
    pyplot.close("all")


def test_analyze_works_against_columns_and_on_an_executor(rng, shops, market):
    options = {"test": "analyze", "against": ["a", "d"], "given": market, "missing": "mask"}
    data = with_holes(shops, rng, True)
    expected = tsdep.screen(data, **options)
    assert expected.tested == 9
    with ProcessPoolExecutor(2) as executor:
        assert tsdep.screen(data, executor=executor, **options) == expected
        assert tsdep.screen(shops, test="analyze", executor=executor) == tsdep.screen(
            shops, test="analyze"
        )


def test_a_column_that_the_given_series_explain_fails_alone(shops, market):
    result = tsdep.screen(shops.assign(fund=3 * market + 1), test="analyze", given=market)
    assert result.tested == 15
    assert "explained wholly by the given series (market)" in result.failed["fund"]


def test_pairs_that_share_too_few_rows_are_counted_and_left_out(rng):
    data = rng.standard_normal((200, 3))
    data[100:, 0] = data[:100, 1] = np.nan
    for test in ("analyze", "spectral"):
        with pytest.warns(tsdep.DataWarning, match="1 of 3 pairs could not be tested"):
            assert tsdep.screen(data, test=test, missing="mask").tested == 2


def test_the_other_tests_point_to_analyze_where_columns_have_seasons(shops):
    with pytest.warns(tsdep.AssumptionWarning, match="season of 7 rows.*test='analyze'"):
        tsdep.screen(shops, test="hong")
    assert not any(
        "season" in text for text in tsdep.screen(shops, test="hong", clean=True).warnings
    )


@pytest.mark.parametrize("hold", [np.asarray, list, lambda counts: counts > 0, pd.Series])
def test_a_value_for_each_row_is_a_series_and_not_positions(rng, hold):
    data, counts = rng.standard_normal((300, 20)), hold(rng.poisson(1, 300))
    expected = tsdep.screen(data, against=np.asarray(counts, dtype=float)).pvalue
    assert expected.shape == (20, 1)
    assert np.array_equal(tsdep.screen(data, against=counts).pvalue, expected)


def test_a_mask_chooses_its_true_columns(shops):
    mask = shops.columns.isin(["b", "e"])
    for against in (mask, list(mask), pd.Series(mask, shops.columns)[::-1], pd.Series(["b", "e"])):
        assert tsdep.screen(shops, against=against).against == ("b", "e")


@pytest.mark.parametrize(
    ("against", "message"),
    [
        (np.arange(30), "could be columns or a series"),
        (np.arange(30) < 3, "as many rows as columns"),
        ([True, False], "one for each of the 30 columns"),
        (True, "true or false"),
    ],
)
def test_an_argument_with_two_readings_is_refused(rng, against, message):
    with pytest.raises(tsdep.InputError, match=message):
        tsdep.screen(rng.standard_normal((30, 30)), against=against)


def test_a_label_that_is_also_another_position_draws_a_warning(rng):
    data = pd.DataFrame(rng.standard_normal((100, 3)), columns=[1, 2, 3])
    with pytest.warns(tsdep.DataWarning, match="label and another's position"):
        assert tsdep.screen(data, against=1).against == (1,)


def test_the_peak_lag_follows_the_kernel(rng):
    data = rng.standard_normal((1000, 3))
    data[:, 0] += np.roll(data[:, 1], 10)
    assert tsdep.screen(data, kernel="truncated", bandwidth=10).to_frame().peak_lag[0] == 10


def test_equal_models_count_a_pair_once(rng):
    data = rng.standard_normal((200, 3))
    assert tsdep.screen(data, model=(tsdep.ARFIMA(), tsdep.ARFIMA())).tested == 3
    assert tsdep.screen(data, model=(tsdep.ARFIMA(), tsdep.ARFIMA(1))).tested == 6


def test_dropped_rows_draw_a_warning(rng):
    data = rng.standard_normal((200, 3))
    data[50, 1] = np.nan
    with pytest.warns(tsdep.DataWarning, match=r"\(column 1\) closed up the gaps"):
        tsdep.screen(data, missing="drop")


def test_the_progress_bar_is_made_with_its_total(rng, monkeypatch):
    import tqdm.auto

    totals = []

    class Bar(tqdm.auto.tqdm):
        def __init__(self, **options):
            totals.append(options["total"])
            super().__init__(**options)

    monkeypatch.setattr(tqdm.auto, "tqdm", Bar)
    tsdep.screen(rng.standard_normal((100, 5)), progress=True)
    assert totals == [10]


def test_further_series_meet_the_columns_and_not_each_other(rng, shops):
    twins = pd.DataFrame(rng.standard_normal((420, 1)) + 0.1 * rng.standard_normal((420, 3)), DAYS)
    result = tsdep.screen(shops, test="analyze", against=twins)
    assert (result.tested, result.pvalue.shape) == (18, (6, 3))
    assert set(result.to_frame().x) == set(shops.columns)
