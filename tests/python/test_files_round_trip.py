"""Random tables, written in every layout and format, are read back to the bit."""

import csv
import gzip
import io

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

import tsdep
from tsdep._input.files import ReadOptions, read_table
from tsdep._input.files.text import decoding, delimited

MONTH_NAMES = list(pd.date_range("2000", periods=12, freq="MS").strftime("%b"))
SEASONS = ["DJFMAMJJASONDJ"[k : k + 3] for k in range(12)]
SPELLINGS = {
    "Y": ["%Y", "FY%Y"],
    "Q": ["%YQ%q", "Q%q %Y"],
    "M": ["%Y-%m", "%b %Y", "%YM%m"],
    "D": ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d %b %Y"],
    "min": ["%Y-%m-%dT%H:%M:%S", "%d.%m.%Y %H:%M"],
}


def random_table(rng, layout):
    is_monthly = layout in ("grid", "stacked grids", "year and season")
    unit = "M" if is_monthly else str(rng.choice(list(SPELLINGS)))
    rows = 12 * int(rng.integers(4, 9))
    count = (
        1 if layout == "grid" else int(rng.choice([2, 3, 70] if layout == "columns" else [2, 3]))
    )
    times = pd.period_range(str(rng.integers(1850, 1990)), periods=rows, freq=unit)
    values = rng.standard_normal((rows, count)) * 10.0 ** rng.integers(-3, 6, count)
    values = values.round(int(rng.choice([4, 30])))
    values[rng.random(values.shape) < rng.choice([0, 0.1])] = np.nan
    names = ["value"] if layout == "grid" else [f"s{k}" for k in range(count)]
    return pd.DataFrame(values, times, names), times.strftime(str(rng.choice(SPELLINGS[unit])))


def in_some_order(rng, rows):
    return rows[::-1] if rng.random() < 0.5 else rows


def columns(rng, table, times):
    rows = [[time, *row] for time, row in zip(times, table.to_numpy(), strict=True)]
    return [["date", *table], *in_some_order(rng, rows)], {}


def stacked(rng, table, times):
    rows = [[name, *pair] for name in table for pair in zip(times, table[name], strict=True)]
    if rng.random() < 0.5:
        rows = [rows[k] for k in np.arange(len(rows)).reshape(-1, len(times)).T.flat]
    return [["name", "date", "level"], *in_some_order(rng, rows)], {"series": ("name",)}


def across(rng, table, times):
    order = in_some_order(rng, list(range(len(times))))
    rows = [[name, "units", *table[name].iloc[order]] for name in table]
    return [["name", "measure", *times[order]], *rows], {}


def grid_rows(series):
    years = series.index.year[::12]
    return [[y, *row] for y, row in zip(years, series.to_numpy().reshape(-1, 12), strict=True)]


def grid(rng, table, _):
    names = MONTH_NAMES if rng.random() < 0.5 else SEASONS
    return [["Year", *names], *in_some_order(rng, grid_rows(table["value"]))], {}


def stacked_grids(rng, table, _):
    rows = [[name, *row] for name in table for row in in_some_order(rng, grid_rows(table[name]))]
    return [["station", "year", *MONTH_NAMES], *rows], {"series": ("station",)}


def year_and_season(rng, table, _):
    rows = [[SEASONS[t.month - 1], t.year, *row] for t, *row in table.itertuples()]
    return [["SEAS", "YR", *table], *in_some_order(rng, rows)], {}


LAYOUTS = {
    "columns": columns,
    "stacked": stacked,
    "across": across,
    "grid": grid,
    "stacked grids": stacked_grids,
    "year and season": year_and_season,
}


def with_surroundings(rng, rows):
    above = [[], [["Made-up figures"], []], [["# a remark, of some length"]]][rng.integers(3)]
    second = [[], ["Yearly sums"], *rows[:4]]
    below = [[], [[], ["Source: a seed"]], second][rng.integers(3)]
    return [*above, *rows, *below]


def as_text(separator, decimal=".", encoding="utf-8", pack=bytes):
    def spelled(cell):
        if not isinstance(cell, float):
            return cell
        return "NA" if np.isnan(cell) else repr(float(cell)).replace(".", decimal)

    def write(rng, rows, path):
        text = io.StringIO()
        writer = csv.writer(
            text, delimiter=separator, lineterminator=["\n", "\r\n"][rng.integers(2)]
        )
        writer.writerows([map(spelled, row) for row in with_surroundings(rng, rows)])
        path.write_bytes(pack(text.getvalue().encode(encoding)))

    return write


def as_workbook(rng, rows, path):
    book = pytest.importorskip("openpyxl").Workbook()
    for row in with_surroundings(rng, rows):
        book.active.append([None if cell != cell else cell for cell in row])
    book.save(path)


def as_parquet(_, rows, path):
    pytest.importorskip("pyarrow")
    pd.DataFrame(rows[1:], columns=rows[0]).to_parquet(path)


def as_parquet_folder(rng, rows, path):
    path.mkdir()
    for k, start in enumerate(range(1, len(rows), step := len(rows) // 11 + 1)):
        as_parquet(rng, [rows[0], *rows[start : start + step]], path / f"part-{k}.parquet")


FORMATS = {
    "csv": as_text(","),
    "semicolons": as_text(";", decimal=",", encoding="utf-8-sig"),
    "tabs": as_text("\t", encoding="utf-16"),
    "spaces": as_text(" ", pack=gzip.compress),
    "xlsx": as_workbook,
    "parquet": as_parquet,
    "parquet folder": as_parquet_folder,
}


def check_round_trip(seed, layout, form, path, monkeypatch):
    rng = np.random.default_rng([seed, list(LAYOUTS).index(layout), list(FORMATS).index(form)])
    if seed % 2:  # small files take the route of large ones
        monkeypatch.setattr(delimited, "LEAST_BULK_BYTES", 400)
        monkeypatch.setattr(decoding, "BLOCK_BYTES", 200)
        tsdep.set_num_threads(int(rng.integers(1, 3)))
    table, times = random_table(rng, layout)
    if form == "xlsx":  # openpyxl writes 16 digits
        table = table.map(lambda value: float(f"{value:.16g}"))
    rows, options = LAYOUTS[layout](rng, table, times)
    FORMATS[form](rng, rows, path)
    found = read_table(str(path), ReadOptions(**options), list(table))
    assert sorted(found.names[k] for k in found.series_columns()) == sorted(table)
    for name in table:
        assert_array_equal(found.values(found.find(name)), table[name])
    dates = table.index if isinstance(found.dates, pd.PeriodIndex) else table.index.to_timestamp()
    assert list(found.dates) == list(dates)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_table_is_read_back_as_it_was_written(tmp_path, monkeypatch, layout, form, seed):
    check_round_trip(seed, layout, form, tmp_path / "table", monkeypatch)
