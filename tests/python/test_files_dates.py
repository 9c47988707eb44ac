"""Rows come out oldest first, however their dates are spelled and stored."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from tsdep import InputError
from tsdep._input.files import ReadOptions, read_table

VALUES = np.arange(60) + 0.5
DAYS = pd.date_range("1999-12-20", periods=60)
MONTHS = pd.date_range("1966-03-01", periods=60, freq="MS")
QUARTERS = pd.period_range("1959Q2", periods=60, freq="Q")
HOURS = pd.date_range("2023-10-28 10:00", periods=60, freq="h", tz="Europe/Berlin")
GERMAN = ["Jan", "Feb", "März", "Apr", "Mai", "Juni", "Juli", "Aug", "Sep", "Okt", "Nov", "Dez"]
DAY_FORMATS = ["%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m/%d/%y", "%Y%m%d"]
DAY_FORMATS += ["%d %b %Y", "%d-%b-%y", "%b %d, %Y", "%A, %B %d, %Y", "%d%b%Y", "%Y年%m月%d日"]
MONTH_FORMATS = ["%Y-%m", "%YM%m", "%b-%y", "%B %Y", "%m/%Y", "%Y %b", "%Y%m", "%d/%m/%Y", "%m.%Y"]

SPELLINGS = {
    **{f"days {form}": {"date": DAYS.strftime(form)} for form in DAY_FORMATS},
    **{f"months {form}": {"date": MONTHS.strftime(form)} for form in MONTH_FORMATS},
    **{form: {"when": QUARTERS.strftime(form)} for form in ("%YQ%q", "Q%q %Y", "%Y-Q%q", "%qQ%y")},
    "weeks": {"when": pd.date_range("2020-06-01", periods=60, freq="7D").strftime("%G-W%V")},
    "German months": {"Monat": [f"{GERMAN[day.month - 1]} {day.year}" for day in MONTHS]},
    "serial numbers": {"Date": 45000 + np.arange(60)},
    "Unix times": {"timestamp": 1_700_000_000 + 60 * np.arange(60)},
    "years": {"Year": 1950 + np.arange(60)},
    "years under another name": {"obs": 1950 + np.arange(60)},
    "fiscal years": {"when": [f"{year}-{(year + 1) % 100:02}" for year in range(1960, 2020)]},
    "FY": {"when": [f"FY{year}" for year in range(1960, 2020)]},
    "year and quarter": {"year": QUARTERS.year, "quarter": QUARTERS.quarter},
    "year and month": {"Year": MONTHS.year, "Month": MONTHS.strftime("%b")},
    "year, month and day": {"day": DAYS.day, "month": DAYS.month, "year": DAYS.year},
    "a change of the clocks": {"when": HOURS.astype(str)},
    "zone names": {"when": HOURS.strftime("%d.%m.%Y %H:%M %Z")},
    "zone names apart": {"when": HOURS.strftime("%Y-%m-%d %H:%M"), "tz": HOURS.strftime("%Z")},
    "dots in the time": {
        "Date": DAYS[:3].repeat(20),
        "Time": [f"{k % 20}.00.00" for k in range(60)],
    },
    "am and pm": {"when": HOURS.tz_convert(None).strftime("%m/%d/%Y %I:%M %p")},
    "date and time apart": {
        "Date": HOURS.tz_convert(None).strftime("%d.%m.%Y"),
        "Time": HOURS.tz_convert(None).strftime("%H:%M"),
    },
}


def values(path, name="v", **options):
    table = read_table(str(path), ReadOptions(**options), [name])
    return table.values(table.find(name))


def write(tmp_path, **columns):
    pd.DataFrame(columns).to_csv(tmp_path / "table.csv", index=False)
    return tmp_path / "table.csv"


@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_rows_come_out_oldest_first(tmp_path, spelling, step):
    columns = {name: list(cells)[::step] for name, cells in SPELLINGS[spelling].items()}
    assert_array_equal(values(write(tmp_path, **columns, v=VALUES[::step])), VALUES)


def test_rows_sorted_by_the_text_of_their_dates_are_put_right(tmp_path):
    text = DAYS.strftime("%d/%m/%Y")
    order = text.argsort()
    assert_array_equal(values(write(tmp_path, date=text[order], v=VALUES[order])), VALUES)


def test_two_digit_years_run_on_through_the_century(tmp_path):
    years = [f"12/31/{year % 100:02}" for year in range(1959, 2019)]
    assert_array_equal(values(write(tmp_path, date=years, v=VALUES)), VALUES)


def test_days_and_months_that_could_be_swapped_need_the_flag(tmp_path):
    path = write(tmp_path, date=["01/02/2024", "01/01/2024", "02/01/2024"], v=[1, 2, 3])
    with pytest.raises(InputError, match="--date-order dmy or --date-order mdy"):
        values(path)
    assert_array_equal(values(path, date_order="dmy"), [2, 3, 1])
    assert_array_equal(values(path, date_order="mdy"), [2, 1, 3])


@pytest.mark.parametrize(
    ("third", "message"),
    [("2024-01-02", "lines 3 and 4 have the same time"), ("2024-02-30", "line 4"), ("", "line 4")],
)
def test_a_repeated_or_impossible_date_is_refused_unless_dates_are_ignored(
    tmp_path, third, message
):
    path = write(tmp_path, date=["2024-01-01", "2024-01-02", third, "2024-01-04"], v=[1, 2, 4, 8])
    with pytest.raises(InputError, match=message + ".*--time none"):
        values(path)
    assert_array_equal(values(path, time="none"), [1, 2, 4, 8])


def test_a_year_written_once_covers_the_rows_below_it(tmp_path):
    path = write(tmp_path, year=[2021, "", 2020, ""], quarter=[1, 2, 3, 4], v=[4, 8, 1, 2])
    assert_array_equal(values(path), [1, 2, 4, 8])


def test_a_measurement_called_time_does_not_sort_the_rows(tmp_path):
    path = write(tmp_path, time=[0.3, 0.1, 0.2], v=[1, 2, 3])
    assert_array_equal(values(path), [1, 2, 3])
    assert_array_equal(values(path, time="time"), [2, 3, 1])


def test_a_missing_month_is_reported_and_a_weekend_is_not(tmp_path):
    gappy = write(tmp_path, date=MONTHS.delete(9), v=VALUES[1:])
    assert "first at line 11" in read_table(str(gappy), ReadOptions()).notes[0]
    working = write(tmp_path, date=pd.bdate_range("2024-01-01", periods=60), v=VALUES)
    assert read_table(str(working), ReadOptions()).notes == []


@pytest.mark.parametrize("index", [DAYS, HOURS, QUARTERS, DAYS.date], ids=lambda i: str(i.dtype))
@pytest.mark.parametrize("dtype", ["float32", "Float64", "str"])
def test_parquet_is_ordered_by_its_index(tmp_path, index, dtype):
    pytest.importorskip("pyarrow")
    frame = pd.DataFrame({"v": VALUES}, index=index).astype(dtype)
    frame.iloc[5] = None
    frame[::-1].to_parquet(tmp_path / "table.parquet")
    assert_array_equal(values(tmp_path / "table.parquet"), np.where(VALUES == 5.5, np.nan, VALUES))


def test_a_workbook_is_read_from_the_sheet_that_has_the_column(tmp_path):
    pytest.importorskip("openpyxl")
    path = tmp_path / "book.xlsx"
    with pd.ExcelWriter(path) as book:
        pd.DataFrame({"Notes": ["made in", 2024]}).to_excel(book, sheet_name="About", index=False)
        frame = pd.DataFrame({"date": DAYS, "v": VALUES, "w": VALUES})[::-1]
        frame.to_excel(book, sheet_name="First", index=False, startrow=3, startcol=2)
        pd.DataFrame({"w": -VALUES}).to_excel(book, sheet_name="Second", index=False)
    assert_array_equal(values(path), VALUES)
    assert read_table(str(path), ReadOptions(sheet="First")).line(1, -1) == 5
    with pytest.raises(InputError, match=r"'First', 'Second'.*--sheet"):
        values(path, "w")
    assert_array_equal(values(path, "w", sheet="second"), -VALUES)


def test_dates_that_a_spreadsheet_half_converted_are_refused(tmp_path):
    pytest.importorskip("openpyxl")
    swapped = [
        f"{d:%d/%m/%Y}" if d.day > 12 else pd.Timestamp(d.year, d.day, d.month) for d in DAYS
    ]
    pd.DataFrame({"date": swapped, "v": VALUES}).to_excel(tmp_path / "book.xlsx", index=False)
    with pytest.raises(InputError, match="swapped days and months"):
        values(tmp_path / "book.xlsx")
