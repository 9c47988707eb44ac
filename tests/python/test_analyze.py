import base64
import json
import pickle
import re
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import tsdep
from reference import analyze as formulas

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.ConvergenceWarning")

LINKS = {
    "linear": lambda past, noise: noise - 0.5 * past,
    "volatility": lambda past, noise: noise * (0.3 + np.abs(past)),
    "general": lambda past, noise: noise + 1.5 * np.cos(2 * past),
}


def linked(rng, kind, lag=2, n=1000):
    y, noise = rng.standard_normal((2, n))
    return LINKS[kind](np.roll(y, lag), noise), y


def words(report):
    return " ".join(str(report).split())


@pytest.fixture(scope="module")
def okun():
    data = tsdep.datasets.us_macro()
    return tsdep.analyze(data["unemp"].diff(), np.log(data["realgdp"]).diff())


@pytest.mark.parametrize("kind", LINKS)
def test_the_kind_of_link_its_lag_and_its_leader_are_named(rng, kind):
    x, y = linked(rng, kind)
    report = tsdep.analyze(pd.Series(x, name="sales"), pd.Series(y, name="adverts"), level=0.001)
    assert (report.finding, report.leader, report.checks[kind].peak_lag) == (kind, "y", 2)
    assert "adverts leads sales" in words(report)
    assert "adverts ahead by 2 steps" in words(report)


def test_a_strong_link_at_lag_0_makes_neither_series_the_leader(rng):
    y, noise = rng.standard_normal((2, 100, 300))
    leaders = [tsdep.analyze(a + 0.5 * b, a).leader for a, b in zip(y, noise, strict=True)]
    assert sum(leader is not None for leader in leaders) <= stats.binom.ppf(0.999, 100, 0.05)


def test_feedback_makes_both_series_leaders(rng):
    u, v = rng.standard_normal((2, 1000))
    report = tsdep.analyze(u + 0.4 * np.roll(v, 1), v + 0.4 * np.roll(u, 2))
    assert report.leader == "both"
    assert "past of the other" in words(report)


def test_okuns_law_is_found_far_below_the_floor_of_a_shift_pvalue(okun):
    assert okun.pvalue < 1e-3 / okun.nobs
    assert okun.finding == "linear"
    assert "the other tends to be lower" in words(okun)
    assert okun.checks["spectral"].peak_lag is None


def test_the_linear_check_follows_its_formula_on_the_shocks(rng):
    x, y = linked(rng, "linear", lag=20, n=400)
    u, v = tsdep.clean(x).shocks, tsdep.clean(y).shocks
    report = tsdep.analyze(x, y)
    linear = report.checks["linear"]
    assert linear.statistic == pytest.approx(formulas.statistic(u, v), rel=1e-9)
    assert (linear.logpvalue, linear.peak_lag) == pytest.approx(formulas.single_lag_logpvalue(u, v))
    a, b = u[20:], v[:-20]
    assert report.effect == pytest.approx(a @ b / np.sqrt((a @ a) * (b @ b)))


def test_the_spectral_check_is_the_public_test_on_series_that_need_no_cleaning(rng):
    x, y = linked(rng, "volatility", n=400)
    report = tsdep.analyze(x, y)
    assert list(report.checks) == ["linear", "spectral", "volatility", "general"]
    assert report.checks["spectral"].logpvalue == pytest.approx(
        tsdep.spectral_test(x, y).logpvalue, rel=1e-6
    )


def test_continuous_pvalues_are_adjusted_as_by_holm(rng):
    multitest = pytest.importorskip("statsmodels.stats.multitest")
    report = tsdep.analyze(*linked(rng, "linear", n=120))
    checks = report.checks.values()
    assert {check.calibration for check in checks} == {"mixture"}
    holm = multitest.multipletests([check.pvalue for check in checks], method="holm")[1]
    assert [check.adjusted_pvalue for check in checks] == pytest.approx(holm, rel=1e-9, abs=0)
    assert report.pvalue == pytest.approx(holm.min(), rel=1e-9, abs=0)


@pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")
@pytest.mark.parametrize(
    "shape",
    [
        lambda noise: noise,
        lambda noise: np.exp((0.02 * noise + 0.005).cumsum()),
        lambda noise: noise + np.linspace(0, 3, len(noise)),
    ],
    ids=["noise", "prices", "trend"],
)
def test_unrelated_series_are_seldom_called_related(rng, shape):
    pairs = rng.standard_normal((200, 2, 400))
    rejections = sum(tsdep.analyze(shape(x), shape(y)).pvalue <= 0.05 for x, y in pairs)
    assert rejections <= stats.binom.ppf(0.999, 200, 0.05)


def test_no_evidence_is_not_worded_as_independence(rng):
    report = tsdep.analyze(*rng.standard_normal((2, 200)), level=1e-6)
    assert (report.finding, report.leader, report.lead_logpvalues) == (None, None, None)
    assert "does not prove them independent" in words(report)


def test_prices_are_tested_as_their_returns_and_the_report_says_so(rng):
    x, y = linked(rng, "linear")
    with pytest.warns(tsdep.NonstationarityWarning, match="differences"):
        report = tsdep.analyze(np.exp(0.01 * x.cumsum()), y.cumsum() - 1000)
    assert (report.transforms, report.nobs) == (("logdiff", "diff"), 999)
    assert report.logpvalue == pytest.approx(tsdep.analyze(x[1:], y[1:]).logpvalue, rel=1e-6)
    assert "log change in x and change in y" in words(report)


def test_the_lag_is_kept_when_only_one_series_is_differenced(rng):
    x, y = linked(rng, "linear")
    with pytest.warns(tsdep.NonstationarityWarning):
        report = tsdep.analyze(x, y.cumsum())
    assert report.checks["linear"].peak_lag == 2


def test_volatility_is_left_out_where_all_moves_have_one_size(rng):
    x = rng.permutation(np.repeat([-1.0, 1.0], 100))
    with pytest.warns(tsdep.DataWarning, match="volatility was not tested"):
        report = tsdep.analyze(x, x + rng.standard_normal(200))
    assert "volatility" not in report.checks
    assert report.finding == "linear"
    assert "3 tests" in report.to_html()


@pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")
@given(st.integers(0, 10**6), st.sampled_from(list(LINKS)), st.floats(1e-6, 1e6), st.floats(-9, 9))
def test_swapping_rescaling_and_threads_keep_the_pvalue(seed, kind, scale, shift):
    x, y = linked(np.random.default_rng(seed), kind, n=150)
    tsdep.set_num_threads(2)
    report = tsdep.analyze(x, y)
    other = tsdep.analyze(scale * (y + shift), x)
    assert other.logpvalue == pytest.approx(report.logpvalue, rel=1e-5, abs=1e-8)
    assert other.leader == {"x": "y", "y": "x"}.get(report.leader, report.leader)
    tsdep.set_num_threads(1)
    assert tsdep.analyze(x, y) == report


@pytest.mark.parametrize("level", [0, 1, 5, float("nan"), "5%"])
def test_a_level_must_lie_between_0_and_1(rng, level):
    with pytest.raises(tsdep.InputError, match="level"):
        tsdep.analyze(*rng.standard_normal((2, 50)), level=level)


def test_a_report_survives_json_and_pickle(okun):
    assert json.loads(json.dumps(okun.to_dict(), allow_nan=False))["pvalue"] == okun.pvalue
    assert str(pickle.loads(pickle.dumps(okun))) == str(okun)


def test_the_page_holds_its_picture_and_fetches_nothing(okun):
    pytest.importorskip("matplotlib")
    page = okun.to_html()
    (source,) = re.findall(r'(?:src|href)="([^"]*)"', page)
    assert b"Dependence in volatility" in base64.b64decode(source.partition(";base64,")[2])
    assert not re.search(r"<script|<link|url\(|@import", page)
    assert okun.to_html() == page


def test_the_page_does_without_matplotlib(okun, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "very strong evidence" in okun.to_html()
    assert "pip install matplotlib" in okun.to_html()


def test_shared_volatility_is_named_also_where_its_check_is_at_the_floor(rng):
    size = np.exp(tsdep.simulate.arfima(8000, d=0.4, rng=rng) / 2)
    report = tsdep.analyze(*size * rng.standard_normal((2, 8000)), level=0.005)
    assert report.finding == "volatility"


def test_a_long_sample_shows_no_false_feedback_in_a_nonlinear_link(rng):
    assert tsdep.analyze(*linked(rng, "general", n=20_000), level=0.001).leader == "y"


@pytest.mark.filterwarnings("ignore::tsdep.DataWarning")
@pytest.mark.parametrize("n", range(31, 62, 2))
def test_the_effect_counts_the_row_whose_shock_is_zero(n, rng):
    x, y = rng.standard_normal((2, n))
    report = tsdep.analyze(x, y + 2 * x, seasons=None, max_lag=0)
    u, v = (tsdep.clean(one, seasons=None).shocks for one in (x, y + 2 * x))
    counted = (u != 0) & (v != 0) | (np.arange(n) > 12)
    u, v = u[counted], v[counted]
    assert report.effect == pytest.approx(u @ v / np.sqrt((u @ u) * (v @ v)), abs=1e-12)
