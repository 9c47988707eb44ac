"""Publishers' layouts are read, and no message's advice leads to a wrong answer in silence."""

import json
import re
import shlex

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import tsdep
from tsdep import InputError
from tsdep._cli import main
from tsdep._input.files import ReadOptions, read_table
from tsdep._input.files.text import delimited

pytestmark = pytest.mark.filterwarnings("ignore::tsdep.TsdepWarning")

A, B = np.random.default_rng(0).normal(0.7, 4, (2, 120)).round(2)
MONTHS = pd.period_range("1960-01", periods=120, freq="M")
MONTHLY = [f"{month.strftime('%Y%m')},{a},{b}" for month, a, b in zip(MONTHS, A, B, strict=True)]
YEARLY = [f"{1960 + k},{k * k}.5,{-k}.25" for k in range(10)]
UNDATED = [row[7:] for row in MONTHLY]
GRID = [[str(1960 + k), *map(str, row)] for k, row in enumerate(A.reshape(-1, 12))]
MONTH_NAMES = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"


@pytest.fixture(params=["row by row", "in bulk"])
def save(request, tmp_path, monkeypatch):
    if request.param == "in bulk":
        monkeypatch.setattr(delimited, "LEAST_BULK_BYTES", 200)

    def save(*lines):
        (tmp_path / "table.csv").write_text("\n".join(lines) + "\n")
        return str(tmp_path / "table.csv")

    return save


def read(path, name=None, **options):
    table = read_table(path, ReadOptions(**options), [name] if name else [])
    [column] = [table.find(name)] if name else table.series_columns()
    return table.values(column), " ".join(table.notes)


@pytest.mark.parametrize(
    "below",
    [
        ["", " Yearly sums ", ",A,B", *YEARLY],
        ["Yearly sums", ",A,B", *YEARLY],
        ["Total,1,2", "", "year,C,D", *YEARLY],
        ["", "Equal weights", ",A,B", *(row + "1" for row in MONTHLY)],
        ["", "Other things", "year,C,D,E,F", *(row + ",1,2" for row in YEARLY)],
    ],
)
def test_a_second_table_is_left_out_and_can_be_chosen(save, below):
    path = save("Made-up returns", "", ",A,B", *MONTHLY, *below)
    values, notes = read(path, "A")
    assert_array_equal(values, A)
    assert "2 tables" in notes
    assert len(read(path, "2", table=2)[0]) == (120 if len(below) > 100 else 10)
    with pytest.raises(InputError, match="no --table 3"):
        read(path, "A", table=3)


@pytest.mark.parametrize(
    "lines",
    [
        [",A,B", *MONTHLY, ",A,B", *YEARLY],
        [",A,B", *MONTHLY, "", ",A,B", *MONTHLY],
        [",A,B", *MONTHLY, ",A,B", *(f"{year}12,1,2" for year in range(1970, 1980))],
        [",A,B", *MONTHLY, "Yearly sums", *YEARLY],
        ["A,B", *UNDATED, "", "A,B", *UNDATED[:20]],
        ["A,B", *UNDATED, "C,D", *UNDATED[:20]],
        ["A", *map(str, A), "", "Sums", *map(str, B[:20])],
    ],
)
@pytest.mark.parametrize("time", [None, "none"])
def test_what_may_be_a_second_table_stops_the_reading(save, lines, time):
    with pytest.raises(InputError, match="--table 1"):
        read(save(*lines), "A", time=time)
    assert_array_equal(read(save(*lines), "A", table=1)[0], A)


@pytest.mark.parametrize("totals", [YEARLY, ["196913,1,2"]])
def test_yearly_totals_among_months_are_refused(save, totals):
    with pytest.raises(InputError, match="line 122.*another length of time"):
        read(save(",A,B", *MONTHLY, *totals), "A")


@pytest.mark.parametrize("count", [10, 200])
def test_years_above_their_months_are_refused(save, count):
    rows = [f"{year},1" for year in range(1970 - count, 1970)] + [f"{m},2" for m in MONTHS]
    with pytest.raises(InputError, match="another length of time"):
        read(save("date,A", *rows), "A")


def test_a_table_that_goes_on_under_its_own_header_is_one_table(save):
    path = save("Title", ",A,B", *MONTHLY[:60], "", "Title", ",A,B", *MONTHLY[60:])
    assert_array_equal(read(path, "A")[0], A)


def test_the_table_with_the_wanted_column_is_found(save):
    path = save(",A,B", *MONTHLY, "", "year,C,D", *YEARLY)
    assert_array_equal(read(path, "C")[0], np.arange(10) ** 2 + 0.5)


@pytest.mark.parametrize(
    "lines",
    [
        ["Year," + MONTH_NAMES, *map(",".join, GRID)],
        ["Year," + MONTH_NAMES + ",J-D,DJF", *(",".join(row) + ",1,***" for row in GRID[::-1])],
        ["yr,1,2,3,4,5,6,7,8,9,10,11,12", *map(",".join, GRID)],
        list(map(" ".join, GRID)),
        ["  1960  1969", *map("  ".join, GRID), " -99.99", " An index, 1960 to 1969"],
        ["month," + ",".join(row[0] for row in GRID)]
        + [",".join([m, *(r[k] for r in GRID)]) for k, m in enumerate(MONTH_NAMES.split(","), 1)],
    ],
)
def test_a_year_by_month_grid_is_one_series(save, lines):
    table = read_table(save(*lines), ReadOptions())
    assert_array_equal(table.values(*table.series_columns()), A)
    assert table.dates.equals(MONTHS)


def test_one_month_of_a_grid_can_be_followed_from_year_to_year(save):
    values, notes = read(save("Year," + MONTH_NAMES, *map(",".join, GRID)), "Feb")
    assert_array_equal(values, A[1::12])
    assert "--x value" in notes


def test_the_months_to_come_in_a_grid_are_missing(save):
    header, rows = "Year " + MONTH_NAMES.replace(",", " "), [" ".join(row) for row in GRID[:-1]]
    expected = np.where(np.arange(120) < 111, A, np.nan)
    assert_array_equal(read(save(header, *rows, " ".join(GRID[-1][:4])))[0], expected)
    coded = " ".join([*GRID[-1][:4], *["-9.90"] * 9])
    assert_array_equal(read(save("1960 1969", *rows, coded, "-9.9"))[0], expected)


@pytest.mark.parametrize(
    ("names", "first"),
    [
        ("DJF MAM JJA SON", "1960-01"),
        ("MAM JJA SON DJF", "1960-04"),
        ("Winter Spring Summer Fall", "1960-01"),
        ("Oct Nov Dec Jan Feb Mar Apr May Jun Jul Aug Sep", "1959-10"),
    ],
)
@pytest.mark.parametrize("step", [1, -1])
def test_a_year_may_start_in_any_season(save, names, first, step):
    names = names.split()
    rows = [f"{1960 + k // len(names)},{names[k % len(names)]},{a}" for k, a in enumerate(A)]
    table = read_table(save("year,season,v", *rows[::step]), ReadOptions())
    assert_array_equal(table.values(2), A)
    assert str(table.dates[0]) == first


def test_a_season_and_its_year_may_share_a_cell(save):
    seasons = ["DJF", "MAM", "JJA", "SON"]
    rows = [f"{seasons[k % 4]} {1960 + k // 4},{a}" for k, a in enumerate(A)]
    assert_array_equal(read(save("when,v", *rows[::-1]))[0], A)


@pytest.mark.parametrize("header", [[], ["# year month v days"]])
def test_prose_above_spaced_columns_is_skipped(save, header):
    prose = ['# Means from a 12" gauge, as made up in 1960 and 1969 ', "#", "#   of   days"]
    rows = [f" {m.year} {m.month:4} {a:9.2f}  25" for m, a in zip(MONTHS, A, strict=True)][::-1]
    rows.insert(50, "# 1964 3 99.00 25")
    assert_array_equal(read(save(*prose, *header, *rows), "v" if header else "3")[0], A)


def test_time_across_the_columns_is_read_under_titles(save):
    def row(name, code, values):
        return f'"{name}","{code}","GDP",' + "".join(f'"{v}",' for v in values)

    years = row("Country", "Code", range(1900, 2020)).replace("GDP", "Indicator")
    rows = [row("Korea, Rep.", "KOR", A), row("Nowhere", "NOW", [""] * 120), row("Peru", "PER", B)]
    path = save('"Source","Made up",', "", '"Updated","2024-06-28",', "", years, *rows)
    assert_array_equal(read(path, "Korea, Rep.")[0], A)
    assert_array_equal(read(path, "PER")[0], B)
    assert_array_equal(read(path, "PER", series=("Code",))[0], B)


def test_a_second_table_across_other_years_lends_no_series_to_the_first(save):
    def table(name, start, values):
        return [
            ",".join(map(str, row)) for row in (["id", *range(start, start + 120)], [name, *values])
        ]

    path = save(*table("a", 1900, A), "", *table("b", 1800, B))
    for name, first, values in (("a", "1900", A), ("b", "1800", B)):
        assert_array_equal(read(path, name)[0], values)
        assert str(read_table(path, ReadOptions(), [name]).dates[0]) == first


def test_series_named_by_dates_stay_columns(save):
    path = save("date,Mar-24,Jun-24,Sep-24", *(row + ",1" for row in MONTHLY))
    assert_array_equal(read(path, "Jun-24")[0], B)


def test_stacked_series_meet_on_their_dates(save):
    rows = [f"NA,{row}" for row in MONTHLY[2:]] + [f"PE,{row}" for row in MONTHLY[:-1]]
    path = save("country,date,gdp,pop", *rows)
    assert_array_equal(read(path, "NA gdp", series=("country",))[0], [np.nan] * 2 + [*A[2:]])
    assert_array_equal(read(path, "PE pop", series=("country",))[0], [*B[:-1], np.nan])
    with pytest.raises(InputError, match="'PE gdp', 'PE pop'"):
        read(path, "PE", series=("country",))
    rows[150] = rows[150].rpartition(",")[0] + ",oops"
    with pytest.raises(InputError, match="'PE pop' has 'oops' on line 152"):
        read(save("country,date,gdp,pop", *rows), "PE pop", series=("country",))


@pytest.mark.parametrize(
    ("values", "codes"),
    [
        (np.r_[A + 18, [-200] * 2], ["-200"]),
        (np.r_[A, [8888.8] * 5, [-99] * 3, [-999] * 2], ["-999", "-99", "8888.8"]),
        (np.r_[np.exp(5 + A / 4).round(), [-200] * 9], ["-200"]),
        (np.r_[A + 1000, [0] * 3], ["0"]),
        (np.r_[A, 500], []),
        (np.maximum(A, 0), []),
        (np.round(A), []),
        (1.0 * (A > 5), []),
    ],
)
def test_a_repeated_value_far_from_the_rest_is_pointed_out(save, values, codes):
    assert re.findall(r"--na=(\S+)", read(save("v", *map(str, values)))[1]) == codes


@pytest.mark.parametrize(
    "field",
    ["x" * 200_000, "one,\n2,3,4\nfive", 'a ""b"",\n# c\n\n1,2', "1, 2, 3\n" * 500],
    ids=["long", "rows", "remarks", "many lines"],
)
@pytest.mark.parametrize("every", [60, 119])
def test_a_quoted_field_may_hold_anything(save, field, every):
    rows = [f'{a},"{field if k % every == 0 else "-"}",{B[k]}' for k, a in enumerate(A)]
    assert_array_equal(read(save("a,note,b", *rows), "b")[0], B)


def test_stray_quotes_do_not_swallow_the_rows_between_them(save):
    marks = {70: '"', 73: '"'}
    rows = [f"{a},{marks.get(k, 'x')},{B[k]}" for k, a in enumerate(A)]
    with pytest.raises(InputError, match="quote.*line 72"):
        read(save("a,note,b", *rows), "b")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("196601,oops,2", "'oops' on line 74"),
        ("196601,1,2,3", "line 74 has 4 fields"),
        ("196601,inf,2", "line 74.*finite"),
        ('196601,"1,5",2', "line 74.*--decimal"),
    ],
)
def test_a_fault_deep_in_a_file_is_reported_by_its_line(save, row, message):
    with pytest.raises(InputError, match=message):
        read(save("date,A,B", *MONTHLY[:72], row, *MONTHLY[73:]), "A")


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = main([*arguments, "--json"])
        out, err = capsys.readouterr()
        return (json.loads(out) if status == 0 else None), err

    return run


STACKED = ["country,date,A,B", *(f"{name},{row}" for name in "PQ" for row in MONTHLY)]
FAULTY = {
    "a second table": [",A,B", *MONTHLY, "Yearly sums", *YEARLY],
    "stacked": STACKED,
    "stacked without names": [row.partition(",")[2] for row in STACKED],
    "newest first, with a bad date": ["date,A,B", *MONTHLY[:0:-1], f"soon 1,{A[0]},1"],
    "newest first, with a repeat": ["date,A,B", *MONTHLY[::-1], MONTHLY[0]],
    "side by side": ["date,A,date,B", *(f"{m},{A[k]},{m + 1},1" for k, m in enumerate(MONTHS))],
}


@pytest.mark.parametrize("fault", FAULTY)
def test_each_flag_that_an_error_advises_gives_the_right_answer_or_says_why_not(save, run, fault):
    path = save(*FAULTY[fault])
    result, error = run("memory", path, "--x", "A")
    assert result is None
    advised = re.findall(r"--(?:table 1|series \w+|time none|missing drop)", error)
    for flags in {*advised, "--time none", "--missing drop"}:
        name = "P A" if flags.startswith("--series") else "A"
        result, said = run("memory", path, "--x", name, *shlex.split(flags))
        if flags in advised and flags != "--time none":
            assert result["d"] == tsdep.local_whittle(A).d
        elif result is not None and result["d"] != tsdep.local_whittle(A).d:
            assert "--time none" in said


def test_keeping_the_order_of_the_file_says_what_its_dates_show(save):
    assert "newest first" in read(save("date,A,B", *MONTHLY[::-1]), "A", time="none")[1]
    assert "--series country" in read(save(*STACKED), "A", time="none")[1]
    assert read(save("date,A,B", *MONTHLY), "A", time="none")[1] == ""
    assert "whatever their own dates" in read(save(*FAULTY["side by side"]), "B", time="1")[1]


def test_the_command_hands_the_library_the_dates_of_the_file(save, run, monkeypatch):
    seen = []
    for name, call in (("analyze", tsdep.analyze), ("screen", tsdep.screen)):
        spy = lambda x, *y, call=call, **options: seen.append(x.index) or call(x, *y, **options)  # noqa: E731
        monkeypatch.setattr(tsdep, name, spy)
    path = save("date,A,B", *MONTHLY[::-1])
    run("analyze", path, "--x", "A", "--y", "B")
    run("screen", path, "--transform", "diff")
    assert seen[0].equals(MONTHS)
    assert seen[1].equals(MONTHS[1:])
