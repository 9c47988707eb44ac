"""Every function gives the same answer whatever holds the series, and minds dates and gaps."""

import inspect

import numpy as np
import pandas as pd
import pytest
from awkward import PAIRS, SUBJECTS, each, findings, linked_pair
from numpy.testing import assert_allclose, assert_array_equal

import tsdep

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")

X, Y = linked_pair()
DAYS = pd.date_range("2020-01-01", periods=len(X))
GAPS = np.isin(np.arange(len(X)), [50, 51, 130])
# These return plain numbers.
WITHOUT_NOBS = ("fdel.log_ratio", "fractional_difference")

HOLDERS = {
    "list": list,
    "strided": lambda v: np.repeat(v[::-1], 2)[::-2],
    "big-endian": lambda v: v.astype(">f8"),
    "column": lambda v: v[:, None],
    "objects": lambda v: v.astype(object),
    "masked": np.ma.masked_array,
    "nullable": lambda v: pd.Series(v, dtype="Float64"),
    "frame": lambda v: pd.DataFrame({"v": v}, index=DAYS),
    "newest first": lambda v: pd.Series(v, index=DAYS)[::-1],
    "shuffled dates": lambda v: pd.Series(v, index=DAYS).sort_values(),
    "polars": lambda v: pytest.importorskip("polars").Series(v),
}
WITH_GAPS = {
    "nan": lambda v: np.where(GAPS, np.nan, v),
    "none": lambda v: [None if gap else value for value, gap in zip(v, GAPS, strict=True)],
    "masked": lambda v: np.ma.masked_array(np.where(GAPS, 1e9, v), GAPS),
    "nullable": lambda v: pd.Series(v, dtype="Float64").mask(GAPS),
}


def test_every_public_function_of_series_is_among_the_subjects():
    for module, prefix in ((tsdep, ""), (tsdep.fdel, "fdel.")):
        for name in module.__all__:
            function = getattr(module, name)
            if inspect.isfunction(function) and "missing" in inspect.signature(function).parameters:
                assert prefix + name in SUBJECTS


@each()
@pytest.mark.parametrize("holder", HOLDERS)
def test_the_container_does_not_matter(name, holder):
    hold = HOLDERS[holder]
    if name == "screen" and holder in ("column", "frame"):
        pytest.skip("a column of a table is one-dimensional")
    assert_array_equal(findings(name, hold(X), hold(Y)), findings(name, X, Y))


@each()
def test_inputs_are_left_as_they_were(name):
    x, y = WITH_GAPS["nan"](X), Y.copy()
    findings(name, x, y, missing="interpolate")
    findings(name, y, y)
    assert_array_equal(x, WITH_GAPS["nan"](X))
    assert_array_equal(y, Y)
    assert y.flags.writeable


@each(PAIRS, but=["screen"])
def test_series_on_different_calendars_meet_on_their_shared_dates(name):
    x, y = pd.Series(X, index=DAYS)[10:], pd.Series(Y, index=DAYS)[DAYS.day_of_week < 5]
    shared = (DAYS.day_of_week < 5) & (np.arange(len(X)) >= 10)
    with pytest.warns(tsdep.DataWarning, match="dropped"):
        assert SUBJECTS[name].call(x, y).nobs == shared.sum()
    assert_array_equal(findings(name, x, y), findings(name, X[shared], Y[shared]))


def test_a_screen_takes_the_dates_that_a_series_lacks_for_gaps():
    x, y = pd.Series(X, index=DAYS), pd.Series(Y, index=DAYS)[~GAPS]
    assert list(tsdep.screen({"x": x, "y": y}).failed) == ["y"]
    pairs = tsdep.screen({"x": x, "y": y}, missing="drop").to_frame()
    assert pairs["nobs"][0] == 237
    assert pairs["logpvalue"][0] == pytest.approx(tsdep.spectral_test(x, y).logpvalue)


@each()
def test_a_duplicate_date_is_refused(name):
    x = pd.Series(X, index=DAYS.delete(9).insert(9, DAYS[8]))
    with pytest.raises(tsdep.InputError, match="duplicate date, 2020-01-09"):
        findings(name, x, pd.Series(Y, index=DAYS))


@each(PAIRS)
def test_arrays_of_unequal_length_are_refused(name):
    with pytest.raises(tsdep.InputError, match="length"):
        findings(name, X, Y[1:])


@each()
@pytest.mark.parametrize("kind", WITH_GAPS)
def test_an_inner_gap_is_refused_dropped_or_filled_as_asked(name, kind):
    x = WITH_GAPS[kind](X)
    with pytest.raises(tsdep.InputError, match="3 missing.*'interpolate'"):
        findings(name, x, Y)
    assert_array_equal(findings(name, x, Y, missing="drop"), findings(name, X[~GAPS], Y[~GAPS]))
    filled = pd.Series(X).mask(GAPS).interpolate().to_numpy()
    assert_allclose(findings(name, x, Y, missing="interpolate"), findings(name, filled, Y))


@each(but=[*WITHOUT_NOBS, "screen"])  # where each pair has its own
def test_nobs_counts_what_was_used(name):
    call, x = SUBJECTS[name].call, WITH_GAPS["nan"](X)
    x[:2] = np.nan
    with pytest.warns(tsdep.DataWarning, match="3 missing"):
        assert call(x, Y, missing="drop").nobs == 235
    assert call(x, Y, missing="interpolate").nobs == 238


@each(PAIRS)
def test_missing_ends_are_trimmed_with_the_pair_kept_aligned(name):
    x, y = X.copy(), Y.copy()
    x[:2] = y[-1:] = np.nan
    assert_array_equal(findings(name, x, y), findings(name, X[2:-1], Y[2:-1]))


@each()
@pytest.mark.parametrize(
    "bad",
    [[], [np.nan] * 240, np.where(GAPS, np.inf, X), X + 1j, X.astype(str), DAYS, 3.0, None],
    ids=["empty", "all missing", "infinite", "complex", "text", "dates", "scalar", "none"],
)
def test_what_is_no_series_of_numbers_is_refused(name, bad):
    with pytest.raises(tsdep.InputError):
        findings(name, bad, Y[: 0 if isinstance(bad, list) and not bad else None])
