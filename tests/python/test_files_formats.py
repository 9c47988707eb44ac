"""One table gives one answer as CSV, xlsx and Parquet."""

import re
import zipfile

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from tsdep import InputError
from tsdep._input.files import ReadOptions, read_table

openpyxl = pytest.importorskip("openpyxl")
pytest.importorskip("pyarrow")

TABLE = pd.DataFrame(np.random.default_rng(0).normal(size=(40, 2)).round(6), columns=["a", "b"])
DAYS = pd.date_range("2020-03-01", periods=40)
NANOSECONDS = 1_700_000_000_000_000_000 + np.arange(40)
WRITERS = {"csv": "to_csv", "xlsx": "to_excel", "parquet": "to_parquet"}


def saved(frame, tmp_path, form):
    getattr(frame, WRITERS[form])(tmp_path / f"table.{form}")
    return tmp_path / f"table.{form}"


def read(path, name="a", **options):
    table = read_table(str(path), ReadOptions(**options), [name])
    return table.values(table.find(name)), table


@pytest.mark.parametrize("form", WRITERS)
@pytest.mark.parametrize(
    "index",
    [range(1980, 2020), list(range(1980, 2020)), DAYS.strftime("%Y%m%d").astype(int), DAYS],
    ids=["range of years", "years", "yyyymmdd", "days"],
)
def test_an_index_without_a_name_orders_the_rows(tmp_path, form, index):
    values, table = read(saved(TABLE.set_axis(index)[::-1], tmp_path, form))
    assert_array_equal(values, TABLE["a"])
    assert table.dates[0].year in (1980, 2020)
    assert [table.names[k] for k in table.series_columns()] == ["a", "b"]


@pytest.mark.parametrize("form", ["csv", "parquet"])
@pytest.mark.parametrize("index", [NANOSECONDS, pd.to_datetime(NANOSECONDS)], ids=["int", "stamp"])
@pytest.mark.parametrize("name", [None, "timestamp"])
def test_stamps_a_nanosecond_apart_stay_apart(tmp_path, form, index, name):
    values, table = read(saved(TABLE.set_axis(index).rename_axis(name)[::-1], tmp_path, form))
    assert_array_equal(values, TABLE["a"])
    assert_array_equal(table.dates.asi8, NANOSECONDS)


@pytest.mark.parametrize("form", ["csv", "parquet"])
def test_days_stay_a_day_apart_across_a_clock_change(tmp_path, form):
    frame = TABLE.set_axis(DAYS.tz_localize("Europe/Berlin"))
    assert list(read(saved(frame, tmp_path, form))[1].dates) == list(DAYS)


@pytest.mark.parametrize("form", WRITERS)
@pytest.mark.parametrize("groups", [2, 3])
def test_a_merged_header_names_each_column_under_it(tmp_path, form, groups):
    parts = {name: TABLE + k for k, name in enumerate(["Close", "Open", "Low"][:groups])}
    path = saved(pd.concat(parts, axis=1).set_axis(DAYS).rename_axis("Date"), tmp_path, form)
    values, table = read(path, "Open b")
    np.testing.assert_allclose(values, TABLE["b"] + 1, rtol=1e-15)  # xlsx keeps 16 digits
    assert table.names[:3] == ["Date", "Close a", "Close b"]


@pytest.mark.parametrize("form", WRITERS)
@pytest.mark.parametrize("levels", [["id", "date"], ["date", "id"]])
def test_labels_merged_over_rows_cover_them_all(tmp_path, form, levels):
    long = TABLE.set_axis(DAYS).rename_axis("date").melt(var_name="id", ignore_index=False)
    path = saved(long.reset_index().set_index(levels).sort_index(), tmp_path, form)
    assert_array_equal(read(path, "b", series=("id",))[0], TABLE["b"])


def test_a_hidden_sheet_is_read_only_if_no_other_fits(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
        (TABLE + 1).assign(c=TABLE["b"]).to_excel(book, sheet_name="Old")
        TABLE.to_excel(book, sheet_name="New")
        book.sheets["Old"].sheet_state = "hidden"
    assert_array_equal(read(path)[0], TABLE["a"])
    assert "hidden sheet 'Old'" in " ".join(read(path, "c")[1].notes)
    assert read(path, sheet="Old")[0] == pytest.approx(TABLE["a"] + 1)


def with_formulas(tmp_path, stored):
    """The last five cells of column a are formulas, with what a program stored for each."""
    frame = TABLE.astype(object).set_axis(DAYS)
    frame.iloc[-5:, 0] = "=1+1"
    with (
        zipfile.ZipFile(saved(frame, tmp_path, "xlsx")) as source,
        zipfile.ZipFile(tmp_path / "book.xlsx", "w") as book,
    ):
        for name in source.namelist():
            book.writestr(name, re.sub(rb"><f>1\+1</f>(<v ?/>|<v></v>)", stored, source.read(name)))
    return tmp_path / "book.xlsx"


@pytest.mark.parametrize("stored", [b"><f>1+1</f><v/>", b"><f>1+1</f><v>0</v>"])
def test_formulas_that_were_never_calculated_are_named(tmp_path, stored):
    with pytest.raises(InputError, match="'a' has 5 formulas.*B37"):
        read(with_formulas(tmp_path, stored))
    assert_array_equal(read(with_formulas(tmp_path, stored), "b")[0], TABLE["b"])


@pytest.mark.parametrize(
    ("stored", "value"), [(b"><f>1+1</f><v>2</v>", 2), (b' t="str"><f>""</f><v></v>', np.nan)]
)
def test_calculated_formulas_give_their_values(tmp_path, stored, value):
    assert_array_equal(read(with_formulas(tmp_path, stored))[0][-5:], [value] * 5)


def test_a_parquet_folder_is_one_table_with_its_partitions_as_columns(tmp_path):
    long = TABLE.assign(date=DAYS).melt("date", var_name="id")
    long.to_parquet(tmp_path / "set", partition_cols=["id"])
    (tmp_path / "set" / "_SUCCESS").touch()
    assert_array_equal(read(tmp_path / "set", "b", series=("id",))[0], TABLE["b"])
    TABLE.to_parquet(tmp_path / "set" / "other.parquet")
    with pytest.raises(InputError, match="different columns"):
        read(tmp_path / "set")


def test_the_parts_of_an_undated_folder_follow_their_numbers(tmp_path):
    for k in range(20):
        TABLE[2 * k : 2 * k + 2].to_parquet(tmp_path / f"part.{k}.parquet")
    assert_array_equal(read(tmp_path)[0], TABLE["a"])
