"""Every function copes with extreme, degenerate and wandering values, or says why it cannot."""

import json
import re
import warnings

import numpy as np
import pytest
from awkward import PAIR_TESTS, SUBJECTS, each, findings, linked_pair
from numpy.testing import assert_allclose, assert_array_equal

import tsdep

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")

X, Y = linked_pair()
# These describe or filter a series in its own units, and assume nothing of it.
SPECTRA = ("periodogram", "cross-periodogram", "smoothed_spectrum", "coherence")
TRANSFORMS = ("periodogram", "cross-periodogram", "fractional_difference")


def reads_well(result):
    if hasattr(result, "to_dict"):
        json.dumps(result.to_dict(), allow_nan=False)
        assert not re.search(r"\bnan\b|p = 0(\.0*)?(?![.\d])", str(result), re.IGNORECASE)
    return True


@each()
@pytest.mark.parametrize(("dtype", "scale"), [("int32", 3e8), ("int8", 20), ("float32", 1e20)])
def test_narrow_types_are_widened_before_anything_is_squared(name, dtype, scale):
    x, y = (scale * X).astype(dtype), (scale * Y).astype(dtype)
    assert_array_equal(findings(name, x, y), findings(name, x.astype(float), y.astype(float)))


@each(but=SPECTRA)
@pytest.mark.parametrize("scale", [1e160, 1e-160])
def test_values_whose_squares_leave_double_precision_give_the_same_findings(name, scale):
    assert_allclose(findings(name, scale * X, scale * Y), findings(name, X, Y), rtol=1e-6)


@each(SPECTRA)
@pytest.mark.parametrize("scale", [1e160, 1e-160])
def test_a_spectrum_beyond_double_precision_is_refused(name, scale):
    with pytest.raises(tsdep.InputError, match="rescale it"):
        findings(name, scale * X, scale * Y)


@each(but=("nbls(power=2)", "fractional_difference"))  # these two depend on the mean
def test_a_huge_mean_does_not_drown_a_small_variance(name):
    x, y = X + 1e12, Y - 1e12
    assert_allclose(findings(name, x, y), findings(name, x - 1e12, y + 1e12), rtol=1e-6)


@each(but=TRANSFORMS)
@pytest.mark.parametrize(
    "flat",
    [np.zeros(240), np.where(X > 0, 0.1 + 0.2, 0.3), np.diff(np.linspace(0, 24.1, 241))],
    ids=["zeros", "0.1 + 0.2", "steps of a line"],
)
def test_a_series_that_is_constant_up_to_rounding_is_refused(name, flat):
    with pytest.raises(tsdep.InputError, match="constant"):
        findings(name, flat, Y)


@each()
@pytest.mark.parametrize("events", [[100], [0], [30, 100, 170], [30, 31, 239]], ids=str)
def test_a_series_of_nearly_all_zeros_gives_numbers_or_a_clear_error(name, events):
    x = np.zeros(240)
    x[events] = X[events]
    try:
        result = SUBJECTS[name].call(x, Y)
    except tsdep.InputError as error:
        assert re.search(r"\b[xy]\b", str(error))
    else:
        assert reads_well(result)
        # A lone spike has a flat periodogram, outside the convex hull of an empirical likelihood.
        numbers = np.asarray(SUBJECTS[name].numbers(result), dtype=float)
        assert not np.isnan(numbers).any() if "fdel" in name else np.isfinite(numbers).all()


@each([*PAIR_TESTS, "analyze"])
def test_two_lone_events_that_coincide_are_no_overwhelming_evidence(name):
    x = np.zeros(240)
    x[100] = 1
    # Unrelated series would do this once in 240 times.
    assert SUBJECTS[name].call(x, x.copy()).pvalue >= 0.5 / 240


@each([*PAIR_TESTS, "analyze"])
def test_a_series_depends_on_itself(name):
    result = SUBJECTS[name].call(X, X)
    assert result.pvalue <= 0.02
    assert np.isfinite(result.logpvalue)
    assert reads_well(result)


def test_a_series_has_a_correlation_coherence_and_slope_of_1_with_itself():
    correlation = tsdep.cross_correlation(X, X)
    assert (correlation.peak_lag, correlation.values.max()) == (0, pytest.approx(1))
    assert_allclose(tsdep.smoothed_spectrum(X, X).coherence, 1)
    for power in (1, 2):
        assert tsdep.nbls(X, X, power=power).beta == pytest.approx(1)
        assert reads_well(tsdep.nbls(X, X, power=power))


@each(but=(*TRANSFORMS, "clean"))  # whose job it is to difference them
def test_prices_in_place_of_returns_bring_a_warning(name):
    x, y = (100 * np.exp(0.01 * (returns + 0.2).cumsum()) for returns in (X, Y))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = SUBJECTS[name].call(x, y)
    assert reads_well(result)
    if name == "exact local_whittle":  # which is made for such series
        assert "nonstationary" in str(result)
    elif name == "nbls":  # which is consistent in levels
        assert result.memory_x > 0.5
    else:
        assert tsdep.NonstationarityWarning in {warning.category for warning in caught}


@pytest.mark.parametrize(
    "estimate",
    [
        lambda x: tsdep.whittle(x, tsdep.ARFIMA()),
        lambda x: tsdep.whittle(x, tsdep.FGN()),
        lambda x: tsdep.local_whittle(x, exact=True),
        lambda x: tsdep.fdel.fit(x, tsdep.fdel.whittle_score(tsdep.ARFIMA())),
        lambda x: tsdep.fdel.goodness_of_fit(x, tsdep.ARFIMA(), draws=99),
        lambda x: tsdep.spectral_test(x, x[::-1], model=tsdep.ARFIMA()),
    ],
    ids=["whittle", "fgn", "local_whittle", "fdel.fit", "goodness_of_fit", "spectral_test"],
)
def test_an_estimate_at_its_bound_says_so(estimate):
    with pytest.warns(tsdep.ConvergenceWarning, match="bound|edge"):
        result = estimate(np.diff(np.r_[0, 0, 0, X[3:-3], 0, 0, 0], 3))
    assert re.search("bound|edge", str(result))
    assert reads_well(result)


@pytest.mark.parametrize(
    ("name", "options"),
    [(name, {"calibration": c}) for name in PAIR_TESTS for c in ("auto", "asymptotic")]
    + [("analyze", {}), ("fdel.white_noise_test", {"calibration": "asymptotic", "draws": None})],
)
def test_a_pvalue_that_underflows_keeps_its_logarithm_and_is_never_shown_as_0(name, options):
    x = tsdep.simulate.arfima(20_000, ar=[0.5], rng=0)
    result = SUBJECTS[name].call(x, x + 0.01 * np.sin(np.arange(len(x)) ** 2), **options)
    assert result.pvalue == 0
    assert -np.inf < result.logpvalue < -745
    assert "< 1e-300" in str(result)
    assert reads_well(result)
