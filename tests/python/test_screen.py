import itertools
import json
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from statsmodels.stats.multitest import multipletests

import tsdep
from bench import nulls

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")


@pytest.fixture
def panel(rng):
    """Seven unlike series, of which the second leads the first by two steps."""
    kinds = ["normal", "normal", "AR(0.9)", "t(3)", "GARCH", "GARCH", "counts"]
    data = np.column_stack([nulls.NULLS[kind](1, 300, rng)[0] for kind in kinds])
    data[:, 0] += np.roll(data[:, 1], 2)
    return data


def assert_equals_the_pair_function(result, data, pairs, test, **options):
    frame = result.to_frame().set_index(["x", "y"])
    columns = list(result.against or result.names)
    for i, j in pairs:
        expected = getattr(tsdep, f"{test}_test")(data[:, i], data[:, j], **options)
        at = i, columns.index(j)
        assert result.statistic[at] == pytest.approx(expected.statistic, rel=1e-10, abs=1e-10)
        assert result.logpvalue[at] == pytest.approx(expected.logpvalue, rel=1e-9, abs=1e-9)
        if (i, j) in frame.index:
            row = frame.loc[i, j]
            assert (row.nobs, row.calibration) == (expected.nobs, expected.calibration)
            assert test == "spectral" or row.peak_lag == expected.peak_lag


@pytest.mark.parametrize(
    ("test", "options"),
    [
        ("spectral", {}),
        ("spectral", {"kernel": "daniell", "calibration": "asymptotic"}),
        ("spectral", {"model": (tsdep.FGN(), np.ones_like), "calibration": "shift"}),
        ("ecf", {}),
        ("ecf", {"moments": (2, 2)}),
        ("ecf", {"moments": (1, 0), "weight": "laplace"}),
        ("ecf", {"kernel": "quadratic_spectral", "direction": "x_leads"}),
        ("hong", {}),
        ("hong", {"prewhiten": (1, 3), "direction": "y_leads"}),
        ("haugh", {"max_lag": 0, "prewhiten": "arfima"}),
        ("haugh", {"prewhiten": None}),
        ("koch_yang", {"span": 3}),
    ],
)
def test_each_entry_equals_the_pair_function(test, options, panel):
    result = tsdep.screen(panel, test=test, **options)
    pairs = itertools.permutations(range(7), 2)
    assert_equals_the_pair_function(result, panel, pairs, test, **options)
    assert result.tested == (21 if result.symmetric else 42)
    assert np.isnan(np.diag(result.pvalue)).all()


@pytest.mark.parametrize(
    ("test", "shape", "options"),
    [
        ("spectral", (100, 601), {}),
        ("haugh", (64, 130), {}),
        ("ecf", (3000, 50), {}),
        ("hong", (1000, 5), {"bandwidth": 600}),
        ("ecf", (60_000, 3), {}),
    ],
)
def test_many_blocks_and_long_series_equal_the_pair_function(test, shape, options, rng):
    data = rng.standard_t(5, shape)
    result = tsdep.screen(data, test=test, **options)
    pairs = {tuple(rng.choice(shape[1], 2, replace=False)) for _ in range(60)}
    assert_equals_the_pair_function(result, data, pairs, test, **options)
    assert np.isfinite(result.pvalue).sum() == shape[1] * (shape[1] - 1)


@pytest.mark.parametrize("missing", ["raise", "drop", "interpolate"])
@pytest.mark.parametrize("options", [{}, {"direction": "x_leads"}, {"prewhiten": (2, 1)}])
@pytest.mark.parametrize("against", [None, [5, 0, 2]])
def test_ragged_columns_are_tested_on_the_rows_that_they_share(against, options, missing, panel):
    panel[:40, [0, 3]] = panel[:70, 2] = panel[-25:, [2, 5]] = np.nan
    if missing != "raise":
        panel[[50, 100], 1] = panel[[100, 280], 3] = np.nan
    result = tsdep.screen(panel, test="hong", against=against, missing=missing, **options)
    pairs = [(i, j) for i in range(7) for j in against or range(7) if i != j]
    assert_equals_the_pair_function(result, panel, pairs, "hong", missing=missing, **options)
    assert result.tested == len({frozenset(p) if result.symmetric else p for p in pairs})


@pytest.mark.parametrize("adjust", ["fdr_bh", "fdr_by", "holm"])
@pytest.mark.parametrize("calibration", ["auto", "shift"])
def test_adjustments_match_statsmodels_and_survive_a_threshold(adjust, calibration, rng):
    data = rng.standard_normal((400, 40))
    data[:, :14] += np.linspace(0.2, 0.7, 14) * rng.standard_normal((400, 1))
    whole = tsdep.screen(data, adjust=adjust, calibration=calibration).to_frame()
    assert whole.pvalue.is_monotonic_increasing
    expected = multipletests(whole.pvalue, method=adjust)[1]
    assert whole.adjusted_pvalue.to_numpy() == pytest.approx(expected, rel=1e-12)
    kept = tsdep.screen(data, adjust=adjust, calibration=calibration, threshold=0.05).to_frame()
    pd.testing.assert_frame_equal(kept, whole[whole.adjusted_pvalue <= 0.05], check_dtype=False)


def test_the_far_tail_is_within_a_factor_of_two_on_a_null_panel(rng):
    data = tsdep.simulate.arfima(512, d=0.3, ar=[0.3], size=1500, rng=rng).T
    p = tsdep.screen(data).to_frame().pvalue
    for level in (1e-3, 1e-4):
        assert 0.5 < np.mean(p < level) / level < 2


def test_the_false_discovery_rate_holds_and_planted_pairs_are_found(rng):
    false_shares = []
    for _ in range(40):
        data = rng.standard_normal((512, 100))
        data[:, 1:40:2] += 0.5 * np.roll(data[:, 0:40:2], 3, axis=0)
        found = tsdep.screen(data, threshold=0.05).to_frame()
        planted = (found.y == found.x + 1) & (found.x % 2 == 0) & (found.x < 40)
        assert planted.sum() >= 19
        assert (found.peak_lag[planted] == -3).all()
        false_shares.append(1 - planted.mean())
    assert np.mean(false_shares) < 0.05 + 3 * np.std(false_shares) / np.sqrt(40)


def test_bad_columns_are_listed_with_their_reasons_and_warned_of_once(panel):
    frame = pd.DataFrame(panel, columns=list("abcdefg")).assign(
        flat=1.0, words="text", short=np.nan, gaps=panel[:, 2], huge=panel[:, 3], empty=np.nan
    )
    frame.loc[:9, "short"] = panel[:10, 0]
    frame.loc[100, ["gaps", "huge"]] = np.nan, np.inf
    frame["trend"] = np.arange(300)
    with pytest.warns(tsdep.DataWarning, match="left out 7 columns") as caught:
        result = tsdep.screen(frame, test="hong")
    reasons = {"flat": "constant", "words": "not a number", "short": "too short", "gaps": "gaps"}
    reasons |= {"huge": "infinite", "empty": "too short", "trend": "explained perfectly"}
    assert list(result.failed) == list(reasons)
    assert all(reasons[name] in reason for name, reason in result.failed.items())
    assert sum(warning.category is tsdep.DataWarning for warning in caught) == 1
    clean = tsdep.screen(panel, test="hong")
    assert result.adjusted_pvalue[:7, :7] == pytest.approx(clean.adjusted_pvalue, nan_ok=True)


def test_pairs_that_never_overlap_are_counted_in_one_warning(panel):
    panel[150:, 0] = panel[:145, 1] = np.nan
    with pytest.warns(tsdep.DataWarning, match="1 of 21 pairs could not be tested"):
        result = tsdep.screen(panel)
    assert result.failed == {}
    assert np.isnan(result.pvalue[0, 1])


def test_prices_draw_one_warning_for_the_whole_panel(rng):
    with pytest.warns(tsdep.NonstationarityWarning, match="for 30 columns") as caught:
        tsdep.screen(rng.standard_normal((5000, 30)).cumsum(0), test="hong")
    assert len(caught) == 1


def test_a_shift_floor_that_hides_every_discovery_is_reported(panel):
    with pytest.warns(tsdep.AssumptionWarning, match="floor hides every discovery"):
        tsdep.screen(panel, calibration="shift")


def test_frames_keep_their_names_and_their_dates_are_put_in_order(panel):
    dates = pd.date_range("2020", periods=300)
    frame = pd.DataFrame(panel, dates, list("abcdefg"))
    result = tsdep.screen(frame[::-1], test="hong")
    assert tuple(result.to_frame().loc[0, ["x", "y", "peak_lag"]]) == ("a", "b", 2)
    assert result == tsdep.screen(pl.from_pandas(frame), test="hong")
    assert result == tsdep.screen(dict(frame.items()), test="hong")
    assert result == pickle.loads(pickle.dumps(result))
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["pairs"]["x"][0] == "a"


def test_against_takes_labels_positions_or_further_series(panel):
    frame = pd.DataFrame(panel, pd.date_range("2020", periods=300), list("abcdefg"))
    expected = tsdep.screen(frame).pvalue[:6, 6:]
    rest, last = frame.iloc[:, :6], frame["g"]
    for data, against in [
        (frame, "g"),
        (frame, [-1]),
        (rest, last[::-1]),
        (rest[::-1], last.to_numpy()[::-1]),
        (rest.to_numpy(), panel[:, 6:]),
    ]:
        assert tsdep.screen(data, against=against).pvalue[:6] == pytest.approx(expected)


def test_progress_reaches_its_total_and_draws_a_bar_when_asked(panel, capsys):
    seen = []
    tsdep.screen(panel, progress=lambda done, total: seen.append((done, total)))
    assert seen[-1] == (21, 21)
    assert capsys.readouterr().err == ""
    tsdep.screen(panel, progress=True)
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"test": "granger"}, "test is 'granger'"),
        ({"adjust": "sidak"}, "adjust is 'sidak'"),
        ({"max_lag": 3}, "spectral_test has no option 'max_lag'"),
        ({"bandwidth": 300}, "bandwidth is 300"),
        ({"threshold": 5}, "threshold is 5"),
        ({"against": ["z"]}, "against holds 'z'"),
        ({"against": []}, "against is empty"),
        ({"against": np.zeros(9)}, "300 rows but against has 9"),
        ({"executor": 4}, "executor is 4"),
        ({"model": np.cos}, "no column of data can be tested"),
    ],
)
def test_an_impossible_option_is_named(options, words, panel):
    with pytest.raises(tsdep.InputError, match=words):
        tsdep.screen(panel, **options)


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        ((50,), r"shape \(50,\)"),
        ((50, 1), "at least two series"),
        ((5, 50), "rows are time"),
        ((1000, 2_000_000), "over the limit of 1000000"),
        ((100_000, 20_000), "set a threshold"),
    ],
)
def test_a_table_of_the_wrong_shape_is_refused_before_it_is_copied(shape, words):
    with pytest.raises(tsdep.InputError, match=words):
        tsdep.screen(np.broadcast_to(1.0, shape))


def test_a_threshold_that_too_many_pairs_would_pass_is_refused_at_once(rng):
    with pytest.raises(tsdep.InputError, match="threshold is 0.5.*set it below 0.22"):
        tsdep.screen(rng.standard_normal((16, 30_000)), threshold=0.5)
