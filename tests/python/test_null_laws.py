"""The studentized law, Bartlett's law and the floor of the shift."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import tsdep
from bench.montecarlo import generator
from bench.nulls import NULLS, variance_cycle
from bench.size.pairs import TESTS, Method
from reference import calibration as laws
from reference.hong import standardized

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")

LINEAR = ["spectral", "Hong", "Haugh", "Koch-Yang"]
LAWS = [(test, "studentized") for test in LINEAR] + [(test, "bartlett") for test in TESTS]


def linked(kind, n, link):
    x, y = NULLS[kind](2, n, generator("laws", kind, n))
    return standardized(x), standardized(y + link * np.roll(x, 1))


def raw(test, x, y, **options):
    """The test on the series as they are."""
    unfiltered = {"model": np.ones_like} if test == "spectral" else {"prewhiten": None}
    return TESTS[test](x, y, **unfiltered, **options)


def test_the_robust_band_gives_the_t_statistics_of_testcorr():
    path = Path(__file__).parents[3] / "shared" / "data" / "testcorr_vignette_xy.csv"
    if not path.exists():
        pytest.skip(f"{path.name} is not distributed with tsdep")
    data = pd.read_csv(path)
    result = tsdep.cross_correlation(data.x, data.y, max_lag=10)
    at = 10 + np.array([-10, -2, -1, 0, 1, 2, 5, 10])
    r = [0.016, 0.157, 0.159, 0.188, 0.118, 0.080, -0.069, 0.049]
    t = [0.677, 1.562, 1.405, 1.183, 1.426, 1.560, -0.857, 1.360]
    assert_allclose(result.values[at], r, atol=5e-4)
    assert_allclose((stats.norm.ppf(0.975) * result.values / result.robust_band)[at], t, atol=5e-4)


@pytest.mark.parametrize("max_lag", [0, 5, 299])
def test_the_robust_band_is_the_root_of_the_squares_cross_product(max_lag):
    u, v = linked("GARCH", 300, 0.3)
    result = tsdep.cross_correlation(5 * u + 2, v, max_lag=max_lag)
    expected = stats.norm.ppf(0.975) * np.sqrt(laws.lag_sums(u**2, v**2, result.lags)) / 300
    assert_allclose(result.robust_band, expected, rtol=1e-7, atol=1e-10)


def test_under_a_shared_variance_cycle_only_the_robust_band_holds():
    pairs = variance_cycle(4000, 240, generator("band")).reshape(2000, 2, 240)
    results = [tsdep.cross_correlation(x, y, max_lag=0) for x, y in pairs]
    assert np.mean([abs(r.values[0]) > r.adjusted_band for r in results]) > 0.1
    assert 0.035 < np.mean([abs(r.values[0]) > r.robust_band[0] for r in results]) < 0.065
    assert "widens its band" in " ".join(str(results[0]).split())


@pytest.mark.parametrize("link", [0, 0.2, 2])
@pytest.mark.parametrize("kind", ["GARCH", "t(3)"])
@pytest.mark.parametrize(
    ("test", "options", "lags", "weight"),
    [
        ("spectral", {"bandwidth": 9}, (-8, 8), lambda k: (1 - k / 9) ** 2),
        ("Hong", {"bandwidth": 50}, (-49, 49), lambda k: (1 - k / 50) ** 2),
        ("Hong", {"bandwidth": 6, "direction": "x_leads"}, (-5, -1), lambda k: (1 - k / 6) ** 2),
        ("Haugh", {"max_lag": 4}, (-4, 4), lambda k: 301 / (301 - k)),
        ("Koch-Yang", {"max_lag": 4, "span": 0}, (-4, 4), np.ones_like),
    ],
)
def test_the_studentized_law_is_its_formula(test, options, lags, weight, kind, link):
    u, v = linked(kind, 301, link)
    lags, circular = np.arange(lags[0], lags[1] + 1), test == "spectral"
    weights = weight(np.abs(lags))
    total = weights @ laws.lag_sums(u, v, lags, circular) ** 2 / 301
    expected = laws.log_tail(laws.studentized_sums(u, v, lags, weights, circular), total)
    result = raw(test, u, v, calibration="studentized", **options)
    assert result.logpvalue == pytest.approx(expected, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("span", [1, 3, 20])
def test_the_studentized_law_of_windows_is_its_formula(span):
    # A series without autocorrelation at short lags, so that the windows' mean needs no correction.
    rng = generator("windows")
    u, v = np.zeros((2, 4000))
    for series, start in ((u, 0), (v, 3)):
        sizes = rng.uniform(1, 2, 5)
        series[start + 400 * np.arange(10)] = np.r_[sizes, -sizes]
    u, v = standardized(u), standardized(v)
    lags, summed = np.arange(-12, 13), laws.windows(25, span)
    sums = laws.eigenvalue_sums(summed * laws.lag_sums(u**2, v**2, lags) @ summed.T / 4000)
    fourths = summed.sum(axis=0) ** 2 @ laws.lag_sums(u**4, v**4, lags) / 4000**2
    total = np.sum((summed @ laws.lag_sums(u, v, lags)) ** 2) / 4000
    expected = laws.log_tail(laws.with_fixed_part(sums, fourths / sums[1]), total)
    result = raw("Koch-Yang", u, v, max_lag=12, span=span, calibration="studentized")
    assert result.logpvalue == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("test", LINEAR)
@pytest.mark.parametrize("calibration", ["studentized", "auto"])
def test_any_fixed_sizes_with_random_signs_give_uniform_pvalues(test, calibration):
    # All series share their sizes: a burst, a trend, and zeros at a fifth of the times.
    rng, n = generator("signs"), 400
    sizes = np.linspace(1, 3, n) * rng.exponential(size=n) * (rng.random(n) > 0.2)
    sizes[100:130] *= 3
    data = sizes[:, None] * rng.choice([-1, 1], (n, 200))
    options = {"model": np.ones_like} if test == "spectral" else {"prewhiten": None}
    result = tsdep.screen(data, test=TESTS[test].name, calibration=calibration, **options)
    p = result.to_frame().pvalue
    assert 0.035 < np.mean(p <= 0.05) < 0.062
    assert np.mean(p <= 0.001) < 0.002


def test_zeros_that_two_series_share_call_for_the_studentized_law():
    # Light tails, so that only the zeros tell. Sizes come in pairs, which keeps the mean at 0.
    rng = generator("zeros")
    observed = np.flatnonzero(rng.random(500) > 0.2)[:360]
    x, y = np.zeros((2, 500))
    for series in (x, y):
        sizes = rng.integers(1, 4, 180)
        series[observed] = rng.permutation(np.r_[sizes, -sizes])
    assert raw("Hong", x, y).calibration == "studentized"


@pytest.mark.parametrize("link", [0, 0.5, 3])
@pytest.mark.parametrize(
    ("test", "options", "weight"),
    [
        ("Hong", {"bandwidth": 8}, lambda k: (1 - k / 8) ** 2),
        ("Haugh", {"max_lag": 7, "modified": False}, np.ones_like),
        ("Koch-Yang", {"max_lag": 7, "span": 2}, np.ones_like),
    ],
)
def test_bartletts_law_is_its_formula(test, options, weight, link):
    noise = generator("bartlett").uniform(-1, 1, (2, 257))
    x, y = noise[:, 1:] + 0.8 * noise[:, :-1]
    u, v = standardized(x), standardized(y + link * np.roll(x, 1))
    lags, span = np.arange(-7, 8), options.get("span", 0)
    weights = weight(np.abs(lags))
    products = laws.windows(15, span) @ (np.sqrt(weights) * laws.lag_sums(u, v, lags))
    expected = laws.bartlett_log_pvalue(u, v, lags, weights, products @ products / 256, span)
    result = raw(test, u, v, calibration="bartlett", **options)
    assert result.logpvalue == pytest.approx(expected, rel=1e-7)


def test_bartletts_law_takes_two_values_features_as_the_series_itself():
    x, y = (np.sign(series - np.median(series)) for series in linked("d = 0.4", 500, 0.5))
    whole, first = (
        tsdep.ecf_test(x, y, moments=moments, prewhiten=None, calibration="bartlett")
        for moments in ((0, 0), (1, 1))
    )
    assert whole.logpvalue == pytest.approx(first.logpvalue, rel=1e-6)


@pytest.mark.parametrize("n", [600, 611])
def test_a_season_that_both_series_keep_is_no_evidence(n):
    noise = generator("season").standard_normal((n, 30))
    data = noise + 2 * np.sin(2 * np.pi * np.arange(n) / 24)[:, None]
    frame = tsdep.screen(data, test="hong", prewhiten=None).to_frame()
    assert set(frame.calibration) == {"bartlett"}
    assert frame.pvalue.min() > 0.01


@pytest.mark.parametrize("test", [*LINEAR, "C(0,0)"])
def test_two_stock_indices_go_far_below_the_floor_of_a_shift(test):
    indices = (pytest.importorskip(f"arch.data.{name}").load() for name in ("sp500", "nasdaq"))
    result = TESTS[test](*(np.log(index["Adj Close"]).diff() for index in indices))
    assert result.logpvalue < -20
    assert result.pvalue_floor == 0


def test_two_autocorrelated_series_go_far_below_the_floor_of_a_shift():
    result = raw("Hong", *linked("AR(0.9)", 4000, 2))
    assert result.calibration == "bartlett"
    assert result.logpvalue < -20


@pytest.mark.parametrize(("test", "calibration"), LAWS)
@pytest.mark.parametrize("n", [16, 301, 40_000])
def test_units_order_and_threads_do_not_matter(test, calibration, n):
    x, y = linked("long-memory volatility", n, 0.1)
    tsdep.set_num_threads(1)
    result = TESTS[test](x, y, calibration=calibration)
    assert np.isfinite(result.logpvalue)
    assert result.calibration == calibration
    tsdep.set_num_threads(3)
    assert TESTS[test](x, y, calibration=calibration) == result
    other = TESTS[test](y, -1e30 * (x + 7), calibration=calibration)
    assert other.logpvalue == pytest.approx(result.logpvalue, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize(("test", "calibration"), LAWS)
@pytest.mark.parametrize("apart", [0, 1, 100])
def test_one_spike_in_each_series_gives_a_pvalue(test, calibration, apart):
    x, y = np.zeros((2, 300))
    x[50] = y[50 + apart] = 1
    result = raw(test, x, y, calibration=calibration)
    assert np.isfinite(result.logpvalue)
    assert result.logpvalue <= 0


@pytest.mark.parametrize(("test", "calibration"), [*LAWS, *((test, "auto") for test in TESTS)])
def test_a_screen_equals_the_pair_function_and_any_executor(test, calibration):
    rng = generator("screen")
    kinds = ["normal"] * 5 + ["GARCH", "t(3)", "long-memory volatility", "seasonal AR"] * 8
    data = np.column_stack([NULLS[kind](1, 400, rng)[0] for kind in kinds])
    options = {"test": TESTS[test].name, "calibration": calibration, **TESTS[test].options}
    result = tsdep.screen(data, **options)
    for row in result.to_frame().iloc[::11].itertuples():
        expected = TESTS[test](data[:, row.x], data[:, row.y], calibration=calibration)
        assert row.calibration == expected.calibration
        assert row.logpvalue == pytest.approx(expected.logpvalue, rel=1e-8, abs=1e-8)
    with ThreadPoolExecutor(3) as executor:
        assert tsdep.screen(data, executor=executor, **options) == result


def test_a_law_that_cannot_serve_names_one_that_can():
    x, y = linked("normal", 1200, 0)
    with pytest.raises(tsdep.InputError, match=r"needs one feature.*'bartlett' or 'auto'"):
        tsdep.ecf_test(x, y, calibration="studentized")
    with pytest.raises(tsdep.InputError, match="needs one feature"):
        tsdep.screen(np.c_[x, y], test="ecf", calibration="studentized")
    with pytest.raises(tsdep.InputError, match=r"at most 2001 lags.*lower the bandwidth"):
        tsdep.hong_test(x, y, kernel="daniell", calibration="bartlett")


def rare_events(count, n, rng):
    return (rng.random((n, count)) < 0.004) + 0.0


@pytest.mark.parametrize(
    ("test", "lag", "shifts"),
    [
        (Method("spectral", {}), 0, 1),
        (Method("hong", {}), 0, 1),
        (Method("hong", {}), 3, 7),
        (Method("ecf", {}), -2, 5),
        (Method("haugh", {"max_lag": 5}), 2, 11),
        (Method("koch_yang", {"max_lag": 5}), 0, 9),
    ],
)
def test_rare_events_take_the_shift_which_states_its_floor(test, lag, shifts):
    (y,) = rare_events(1, 2000, generator("rare")).T
    result = test(np.roll(y, lag), y)
    assert result.calibration == "shift"
    assert result.pvalue_floor == shifts / 2000
    assert result.pvalue <= result.pvalue_floor
    assert (f"as high as {shifts}/n" in " ".join(str(result).split())) == (shifts > 1)


@pytest.mark.parametrize("test", ["spectral", "haugh", "koch_yang"])
def test_a_screen_ranks_pairs_at_their_floor_by_their_strength(test):
    rng, n = generator("ranks"), 4000
    (events,) = rare_events(1, n, rng).T
    data = {f"kept {k}": events * (rng.random(n) < k) for k in (1, 0.9, 0.7, 0.5)}
    common = rng.standard_normal(n)
    data |= {f"weak {i}": 0.5 * common + rng.standard_normal(n) for i in range(3)}
    frame = tsdep.screen(data, test=test).to_frame()
    assert list(frame.calibration[:9]) == ["shift"] * 6 + ["mixture"] * 3
    assert frame.statistic[:7].is_monotonic_decreasing
    assert frame.pvalue[6] < 1e-10


def test_a_screen_names_its_strongest_pair_where_others_have_smaller_pvalues():
    rng, n = generator("strongest"), 2000
    burst = rng.standard_normal(n) * np.where(np.arange(n) < 40, 10, 1)
    common = rng.standard_normal(n)
    data = {f"s{i}": common + rng.standard_normal(n) for i in range(6)}
    result = tsdep.screen(data | {"a": burst, "b": burst + 0.1 * rng.standard_normal(n)})
    assert "a and b have the largest statistic" in " ".join(str(result).split())


@pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")
@pytest.mark.parametrize("rows", [(2, 3), (249, 253)])
def test_two_outliers_that_meet_at_an_end_are_no_overwhelming_evidence(rng, rows):
    x, y = rng.standard_normal((2, 256))
    x[rows[0]] = y[rows[1]] = 25
    assert tsdep.spectral_test(x, y).pvalue > 1e-3


@pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")
def test_squares_that_share_only_a_cycle_are_seldom_called_related(rng):
    sizes = np.exp(np.sin(2 * np.pi * np.arange(256) / 24))
    pairs = sizes * rng.standard_normal((200, 2, 256))
    assert sum(tsdep.ecf_test(x, y, moments=(2, 2)).pvalue <= 0.05 for x, y in pairs) <= 25
