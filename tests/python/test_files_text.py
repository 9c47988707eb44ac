"""A text file gives the numbers of its clean twin, however it was saved."""

import bz2
import gzip
import io
import lzma
import zipfile

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from tsdep import InputError
from tsdep._input.files import ReadOptions, read, read_table

PRICES = [1234.5, -20.25, 987.0, 15000.75, 3.5, 42.0, 7.125, 8.0]
ROWS = [f"2024-01-{k + 11},{price},{k * k}" for k, price in enumerate(PRICES)]
HEADER = "date,Café,volume"
CLEAN = "\n".join([HEADER, *ROWS]) + "\n"


def zipped(data):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("table.csv", data)
    return packed.getvalue()


@pytest.fixture
def load(tmp_path):
    def load(content, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(str(path), ReadOptions(**options))

    return load


def column(table, name):
    return table.values(table.find(name))


TWINS = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "cp1252": CLEAN.encode("cp1252"),
    "accents apart": CLEAN.replace("é", "e\u0301"),
    "capitals": CLEAN.upper(),
    **{repr(end): CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n")},
    **{repr(mark): CLEAN.replace(",", mark) for mark in (";", "\t", "|", " ", "   ", " , ")},
    "decimal comma": CLEAN.replace(",", ";").replace(".", ","),
    "decimal comma between spaces": CLEAN.replace(",", " ").replace(".", ","),
    "quoted decimal comma": '"'
    + CLEAN.replace(",", '","').replace("\n", '"\n"')[:-1].replace(".", ","),
    "declared separator": "sep=~\n" + CLEAN.replace(",", "~"),
    "titles": "Prices, daily\nExported:,2024-02-01\nRows,8\n\n" + CLEAN,
    "a table of metadata": "latitude,longitude,height\n52.5,13.4,38.0\n\n" + CLEAN,
    "comments": "# made by a script, version 2\n# " + CLEAN,
    "units": CLEAN.replace("volume\n", "volume\n,EUR,1000 t\n"),
    "groups": ",Market,\n" + CLEAN,
    "three header rows": "\n".join(["Price,Café,Volume", "Ticker,A,A", "Date,,", *ROWS]),
    "blank rows": CLEAN.replace("\n2024-01-13", "\n\n,,\n2024-01-13") + ",,\n\n",
    "totals": CLEAN + "Total,17283.625,140\nAverage,2160.4,17.5\n",
    "totals without a label": CLEAN + f",{sum(PRICES)},140\n",
    "footnotes": CLEAN + "\nSource: a survey, 2024\n",
    "joined files": "\n".join([HEADER, *ROWS[:4], "\ufeff" + HEADER, *ROWS[4:]]),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "newest first": "\n".join([HEADER, *ROWS[::-1]]),
    "shuffled": "\n".join([HEADER, *ROWS[1::2], *ROWS[::2]]),
    "code fence": f"```csv\n{CLEAN}```\n",
    "markdown": "\n".join(f"| {r.replace(',', ' | ')} |" for r in [HEADER, "---,---,---", *ROWS]),
    "row names of R": CLEAN.replace("date,", "").replace(",", " "),
    **{m.__name__: m.compress(CLEAN.encode()) for m in (gzip, bz2, lzma)},
    "zip": zipped(CLEAN),
}


@pytest.mark.parametrize("twin", TWINS)
def test_a_file_gives_the_numbers_of_its_clean_twin(load, twin):
    table = load(TWINS[twin])
    assert_array_equal(column(table, "Café"), PRICES)
    assert_array_equal(column(table, "volume"), np.arange(8) ** 2)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,234.5", "12", "1,000"], [1234.5, 12, 1000]),
        (["1.234,5", "12", "1.000"], [1234.5, 12, 1000]),
        (["1.234.567", "12", "1.000"], [1234567, 12, 1000]),
        (["1\u202f234,5", "12", "1\u00a0000"], [1234.5, 12, 1000]),
        (["1'234.5", "12", "1\u2019000"], [1234.5, 12, 1000]),
        (["12,34,567.5", "12", "1,000"], [1234567.5, 12, 1000]),
        (["0,125", "1,234", "1,5E-3"], [0.125, 1.234, 0.0015]),
        (["\u22121.5", "(2.5)", "3.5-"], [-1.5, -2.5, -3.5]),
        (["$1.50", "-$2.50", "($3.50)"], [1.5, -2.5, -3.5]),
        (["1,5 %", "-2 %", "+3,25 %"], [1.5, -2, 3.25]),
        (["\uff11\uff12", "1.5", ".5"], [12, 1.5, 0.5]),
    ],
)
def test_numbers_are_read_as_they_were_meant(load, cells, expected):
    table = load("name;v\n" + "".join(f"a;{cell}\n" for cell in cells))
    assert_array_equal(column(table, "v"), expected)


@pytest.mark.parametrize("mark", ["", "NA", "n/a", "#N/A", "#DIV/0!", ".", "..", "-", "NULL", "ND"])
def test_the_usual_marks_are_missing_values(load, mark):
    assert_array_equal(column(load(f"a,b\n1.5,1\n{mark},2\n3,4\n"), "a"), [1.5, np.nan, 3])


def test_a_code_for_missing_values_is_pointed_out_and_can_be_declared(load):
    text = "a,b\n1.5,1\n-999.0,2\n3,4\n"
    table = load(text)
    assert column(table, "a")[1] == -999
    assert "--na=-999" in table.notes[-1]
    assert_array_equal(column(load(text, missing_marks=("-999",)), "a"), [1.5, np.nan, 3])


@pytest.mark.parametrize("mark", ".,")
def test_a_mark_that_may_set_off_thousands_needs_the_flag(load, mark):
    text = f"a;b\n1{mark}234;1\n987;2\n2{mark}500;3\n"
    with pytest.raises(InputError, match="--decimal"):
        column(load(text), "a")
    assert_array_equal(column(load(text, decimal=mark), "a"), [1.234, 987, 2.5])
    other = ".,".replace(mark, "")
    assert_array_equal(column(load(text, decimal=other), "a"), [1234, 987, 2500])


def test_another_column_can_settle_the_decimal_mark(load):
    assert_array_equal(column(load("a;b\n1.234;0,5\n987;2\n2.500;3\n"), "a"), [1234, 987, 2500])


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("v\n1,5\n2,25\n3\n", "v", [1.5, 2.25, 3]),
        ("v\n1,234.5\n2,000.25\n3\n", "v", [1234.5, 2000.25, 3]),
        ('v\n1.5\n""\n3\n', "v", [1.5, np.nan, 3]),
        ("1.5\n2.5\n3\n", "1", [1.5, 2.5, 3]),
        ("1.5,4\n2.5,5\n3,7\n", "2", [4, 5, 7]),
        ("# a b\n1.5e+00 4\n2.5e+00 5\n3 7\n", "b", [4, 5, 7]),
        (",0,1\n0,1.5,4\n1,2.5,5\n2,3.5,7\n", "1", [4, 5, 7]),
        ("Date,7203,6758\n2024-01-01,1,4\n2024-01-02,2,5\n2024-01-03,3,7\n", "6758", [4, 5, 7]),
        ("1 Mo,10 Yr\n1,4\n2,5\n3,7\n", "10 yr", [4, 5, 7]),
        ("Close,Close,Low\nA,B,A\n1,4,0\n2,5,1\n3,7,1\n", "Close B", [4, 5, 7]),
        ("a,b\n,4\n,5\n3,7\n", "b", [4, 5, 7]),
        ("a,tags,b\n1,x;y;z,4\n2,x;y;z,5\n3,x;y;z,7\n", "b", [4, 5, 7]),
        ('a,note,b\n1,"two\nlines",4\n2,,5\n3,,7\n', "b", [4, 5, 7]),
    ],
)
def test_unusual_layouts_lose_no_row(load, text, name, expected):
    assert_array_equal(column(load(text), name), expected)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("a,b\n", "no rows of numbers"),
        ("a,b\n1,2\nabout 3,4\n5,6\n", "'about 3' on line 3.*--na='about 3'"),
        ("a,b\nabout 1,2\n3,4\n5,6\n", "'about 1' on line 2"),
        ("a,b\n1,2\n3,4\n5,6\nabout 7,8\n", "'about 7' on line 5"),
        ("a\n<0.1\n2.5\n3\n4\n", "'<0.1' on line 2"),
        ("a\n1\n2.5\n3\n4\n5x\n", "'5x' on line 6"),
        ("Date,a,Date,b\n2024-01-01,1,2024-01-02,5\n2024-01-02,2,2024-01-03,6\n", "side by side"),
        ("date,a\nDec 30,1\nDec 31,2\nJan 10,3\nJan 11,4\n", "no year"),
        ("date,a\n13/01/24,1\n13/02/24,3\n14/01/24,2\n14/02/24,4\n", "--date-order"),
        ("a,b\n1,2\ninf,4\n5,6\n", "line 3.*finite"),
        ("a,b\n950,2\n1.2K,4\n800,6\n", "line 3.*one unit"),
        ("a;b\n1,5;2\n2.5;4\n3,5;6\n", "line 3.*--decimal"),
        ("a,b\n1,2\n1,234.5,4\n5,6\n", "line 3 has 3 fields where 2"),
        ("a,b\n1,5,2,5\n3,5,4,5\n5,5,6,5\n", "line 2 has 4 fields where 2"),
        ("a b\n1 2\n  4\n5 6\n7 8\n9 1\n", "line 3 has 1 fields where 2"),
        ('a,b\n1,2\n3,"4\n5,6\n7,8\n', "quote.*line 3"),
        ("a,a\n1,2\n3,4\n", "several columns.*1 or 2"),
        ("alpha,b\n1,2\n3,4\n", "no column 'a'.*'alpha', 'b'"),
        ("a,b\n,2\n,4\n", "no values"),
        (b"\xd0\xcf\x11\xe0" + bytes(50), "xls"),
        (bytes(range(256)), "not a table"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:40], "damaged"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(load, content, message):
    with pytest.raises(InputError, match=message):
        column(load(content), "a")


def test_a_code_page_can_be_named(load):
    data = "цена,b\n1,2\n3,4\n".encode("cp1251")
    with pytest.raises(InputError, match="--encoding"):
        load(data).find("цена")
    assert_array_equal(column(load(data, encoding="cp1251"), "ЦЕНА"), [1, 3])


def test_the_header_can_be_named_by_its_line(load):
    text = "2019,2020\n1,2\n3,4\n"
    assert_array_equal(column(load(text, header_row=1), "2020"), [2, 4])
    assert_array_equal(column(load(text, header_row=0), "2"), [2020, 2, 4])


def test_skipped_lines_are_reported(load):
    assert "lines 1, 11" in load("A title\n" + CLEAN + "Total,1,2\n").notes[0]
    assert load(CLEAN).notes == []


def test_only_columns_of_measurements_count_as_series(load):
    rows = "".join(f"{k},2024-01-1{k},{k * k},Bern,{k / 7}\n" for k in range(5))
    table = load(",date,a,city,b\n" + rows)
    assert [table.names[k] for k in table.series_columns()] == ["a", "b"]


@pytest.mark.parametrize("pack", [bytes, gzip.compress, zipped])
def test_a_file_past_the_limit_is_refused_also_when_packed(load, monkeypatch, pack):
    monkeypatch.setattr(read, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="limit"):
        load(pack(b"a,b\n" + b"1,2\n" * 1000))
