"""Whatever carries time is ordered and aligned by it, or refused with the cause."""

import datetime

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import tsdep
from tsdep._input.against import choose_columns
from tsdep._input.panel import read_panel
from tsdep._input.series import read_series

N = 60
X, Y = np.random.default_rng(0).standard_normal((2, N))
DAYS = pd.date_range("2019-12-20", periods=N)
MONTHS = pd.period_range("1999-03", periods=N, freq="M")
QUARTERS = pd.period_range("1959Q2", periods=N, freq="Q")
YEARS = pd.period_range("1950", periods=N, freq="Y")
HOURS = pd.date_range("2022-11-05", periods=N, freq="30min", tz="America/New_York") + pd.Timedelta(
    hours=12
)
OLD_DAYS = pd.DatetimeIndex(np.datetime64("1500-01-01", "s") + np.arange(N) * 86400)
OLD_DATES = [datetime.date(1500, 1, 1) + datetime.timedelta(k) for k in range(N)]

INDEXES = {
    **{form: (DAYS.strftime(form), DAYS) for form in ("%m/%d/%Y", "%d.%m.%y", "%a %d %b %Y")},
    "compact text": (DAYS.strftime("%Y%m%d"), DAYS),
    "compact numbers": (DAYS.strftime("%Y%m%d").astype(int), DAYS),
    "categories": (pd.CategoricalIndex(DAYS.strftime("%d/%m/%Y")), DAYS),
    "date objects": (pd.Index(DAYS.date), DAYS),
    "months": (MONTHS.strftime("%b %Y"), MONTHS),
    "decimal years": (pd.Index(MONTHS.year + (MONTHS.month - 0.5) / 12, name="year"), MONTHS),
    "quarters": (QUARTERS.astype(str), QUARTERS),
    "years": (pd.Index(YEARS.year, name="Year"), YEARS),
    "early years": (pd.RangeIndex(1400, 1400 + N, name="year"), YEARS - 550),
    "Unix times": (pd.Index(1_576_800_000 + 86400 * np.arange(N), name="timestamp"), DAYS),
    "offsets across a clock change": (HOURS.astype(str), HOURS),
    "EDT and EST": (HOURS.strftime("%Y-%m-%d %H:%M %Z"), HOURS),
    "the date command": (HOURS.strftime("%a %b %d %H:%M:%S %Z %Y"), HOURS),
    "aware objects": (pd.Index(HOURS.to_pydatetime(), dtype=object), HOURS),
    "text before 1677": (pd.Index(map(str, OLD_DATES)), OLD_DAYS),
    "objects before 1677": (pd.Index(OLD_DATES), OLD_DAYS),
    "year and month": (pd.MultiIndex.from_arrays([MONTHS.year, MONTHS.month]), MONTHS),
    "one id and dates": (pd.MultiIndex.from_product([["a"], DAYS]), DAYS),
}


def read(x, y=None):
    return read_series({"x": x} if y is None else {"x": x, "y": y}, "raise")


def check(sample, axis, rows=slice(None)):
    assert_array_equal(sample.values, [X[rows], Y[rows]])
    assert type(sample.index) is type(axis)
    assert list(sample.index) == list(axis[rows])


@pytest.mark.parametrize("kind", INDEXES)
def test_an_index_of_time_orders_and_aligns_the_rows(kind):
    index, axis = INDEXES[kind]
    x = pd.Series(X, index)[::-1]
    check(read(x, pd.Series(Y, index)[::-1]), axis)
    check(read(x, Y[::-1]), axis)
    check(read(x.iloc[:-3], pd.Series(Y, axis)), axis, slice(3, None))
    panel = read_panel({"x": x, "y": pd.Series(Y, axis)})
    assert_array_equal(panel.series, [X, Y])
    assert list(panel.index) == list(axis)


def test_newest_first_text_dates_keep_the_leader():
    noise = np.random.default_rng(1).standard_normal(N + 2)
    x, y = (pd.Series(v, HOURS.astype(str))[::-1] for v in (noise[2:], noise[:-2] + 0.3 * Y))
    assert tsdep.cross_correlation(x, y).peak_lag == -2


@pytest.mark.parametrize("index", [range(N), [f"r{k}" for k in range(N)], np.arange(N) * 0.5])
def test_other_labels_keep_their_order(index):
    sample = read(pd.Series(X, index)[::-1])
    assert_array_equal(sample.values[0], X[::-1])
    assert (list(sample.index), sample.notes) == (list(index)[::-1], [])


def test_years_without_a_name_are_sorted_with_a_warning_and_meet_named_ones():
    x = pd.Series(X, YEARS.year.rename(None))
    assert read(x).notes == []
    sample = read(x[::-1], pd.Series(Y, INDEXES["years"][0]))
    check(sample, YEARS)
    assert "looks like years" in sample.notes[0][1]


def test_periods_meet_the_stamps_within_them():
    ends = MONTHS.to_timestamp(how="end").normalize()
    check(read(pd.Series(X, ends), pd.Series(Y, MONTHS)[1:]), MONTHS, slice(1, None))


@pytest.mark.parametrize(
    "time",
    [
        {"date": DAYS},
        {"when": DAYS.strftime("%d/%m/%Y")},
        {"year": DAYS.year, "month": DAYS.month, "day": DAYS.day},
    ],
    ids=["stamps", "text", "fields"],
)
@pytest.mark.parametrize("library", ["pandas", "polars", "pyarrow"])
def test_a_column_of_dates_orders_a_table(time, library):
    def table(**series):
        frame = pd.DataFrame(time | series)[::-1].reset_index(drop=True)
        module = pytest.importorskip(library)
        columns = {k: v.to_numpy() if v.dtype.kind != "O" else list(v) for k, v in frame.items()}
        return module.table(columns) if library == "pyarrow" else module.DataFrame(columns)

    sample = read(table(a=X), table(b=Y)[:-2])
    check(sample, DAYS, slice(2, None))
    assert sample.names == ["a", "b"]
    panel = read_panel(table(a=X))
    choose_columns(panel, pd.Series(Y[::-1]), False)
    assert_array_equal(panel.series[-2:], [X, Y])
    assert list(panel.index) == list(DAYS)


@pytest.mark.parametrize("start", [0, 1])
def test_columns_that_only_keep_the_name_of_time_order_nothing(start):
    time = {"year": MONTHS.year, "month": MONTHS.month, "date": DAYS.strftime("%Y%m%d").astype(int)}
    changes = pd.DataFrame(time | {"x": X}).diff().assign(date_source="a survey")[start:]
    panel = read_panel(changes)
    assert_array_equal(panel.series[3], changes["x"])
    assert panel.notes == []


def test_a_falling_counter_orders_a_table_with_a_warning():
    panel = read_panel(pd.DataFrame({"t": range(N), "x": X})[::-1])
    assert_array_equal(panel.series[1], X)
    assert "'t' of data was taken for the time" in panel.notes[0][1]


def test_a_screen_keeps_the_positions_of_columns_beside_the_dates():
    with pytest.warns(tsdep.DataWarning, match="dates the rows"):
        result = tsdep.screen(pd.DataFrame({"date": DAYS, "x": X, "y": Y})[::-1], test="hong")
    assert result.statistic[1, 2] == pytest.approx(tsdep.hong_test(X, Y).statistic)


def test_xarray_is_ordered_and_aligned_by_its_coordinates():
    xarray = pytest.importorskip("xarray")
    x, y = (xarray.DataArray(v, {"time": DAYS}, name=n)[::-1] for v, n in ((X, "x"), (Y, "y")))
    check(read(x, y[:-2]), DAYS, slice(2, None))
    check(read(x, pd.Series(Y, DAYS)), DAYS)
    check(read(x, pd.Series(Y[::-1])), DAYS)
    both = xarray.Dataset({"x": x, "y": y})
    for table in (both, both.to_array("site"), {"x": x, "y": y[::-1]}):
        panel = read_panel(table)
        assert_array_equal(panel.series, [X, Y])
        assert (panel.labels, list(panel.index)) == (["x", "y"], list(DAYS))
    panel = read_panel(x.to_pandas())
    choose_columns(panel, y[5:], False)
    assert_array_equal(panel.series, [X[:-5], Y[:-5]])
    assert list(panel.index) == list(DAYS[:-5])


@pytest.mark.parametrize("swap", [False, True])
def test_series_stacked_under_a_multiindex_are_a_table_and_no_single_series(swap):
    stacked = pd.concat({"a": pd.Series(X, DAYS)[::-1], "b": pd.Series(Y, DAYS)[1:]})
    stacked = stacked.swaplevel() if swap else stacked
    panel = read_panel(stacked)
    assert_array_equal(panel.series, [X, [np.nan, *Y[1:]]])
    assert (panel.labels, list(panel.index)) == (["a", "b"], list(DAYS))
    with pytest.raises(tsdep.InputError, match="stacks 2 series"):
        read(stacked)


def test_a_table_that_stacks_its_series_is_refused():
    table = pd.DataFrame({"id": np.repeat(["a", "b"], 30), "date": [*DAYS[:30]] * 2, "v": X})
    with pytest.raises(tsdep.InputError, match="stacks several series.*'id'"):
        read_panel(table)


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        (DAYS.tz_localize("America/New_York"), DAYS.tz_localize("Europe/London"), "time zones"),
        (
            (DAYS + pd.Timedelta(days=60)).tz_localize("Europe/London"),
            (DAYS + pd.Timedelta(days=60)).tz_localize("UTC"),
            "time zones",
        ),
        (DAYS, DAYS + pd.Timedelta(hours=16), "time of day"),
        (DAYS, DAYS.tz_localize("UTC"), "only one of x and y has a time zone"),
        (DAYS, MONTHS, "different frequencies"),
        (DAYS, range(N), "y has no dates"),
    ],
)
def test_calendars_that_cannot_meet_are_refused_with_the_cause(first, second, message):
    x, y = pd.Series(X, first), pd.Series(Y, second)
    for call in (lambda: read(x, y), lambda: read_panel({"x": x, "y": y})):
        with pytest.raises(tsdep.InputError, match=message) as raised:
            call()
        assert "to_numpy" not in str(raised.value)


def test_the_same_moments_in_two_zones_meet():
    for moments in (HOURS, DAYS.tz_localize("UTC")):
        check(read(pd.Series(X, moments), pd.Series(Y, moments.tz_convert("US/Pacific"))), moments)


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["01/02/2024", "01/01/2024", "02/01/2024"], "more than one way"),
        (["2024-01-01", "2024-01-02", "Total"], "'Total' at position 2"),
        (["2024-01-01 01:00 ABC", "2024-01-01 01:00 XYZ"], "offset from UTC"),
        (["2024-01", "2024-02", "2024Q1"], "another length of time"),
    ],
)
def test_dates_that_cannot_be_read_are_refused_with_the_cause(labels, message):
    with pytest.raises(tsdep.InputError, match=message):
        read(pd.Series(X[: len(labels)], labels))


def test_days_without_a_year_keep_their_order_with_a_warning():
    sample = read(pd.Series(X, DAYS.strftime("%b %d")))
    assert_array_equal(sample.values[0], X)
    assert "no year" in sample.notes[0][1]
