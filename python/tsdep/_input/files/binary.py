"""Workbooks and Parquet files, whose cells come with their types."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd

from tsdep._errors import InputError
from tsdep._input.files.grid import Body, Cells, Grid, ReadOptions, fold, list_some
from tsdep._input.files.layout import cut_table
from tsdep._input.files.table import matching_columns


@contextmanager
def _reading(kind: str, package: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions, which hold no data.
            warnings.simplefilter("ignore", UserWarning)
            yield
    except ImportError:
        raise InputError(f"reading {kind} needs {package}: pip install {package}") from None
    except Exception as error:  # The readers share no base class for a damaged file.
        raise InputError(f"the file is damaged, or is not {kind} ({error}).") from error


def read_workbook(data: bytes, options: ReadOptions, wanted: Sequence[str]) -> Body:
    """Read the chosen sheet, or the only one that has a table with the wanted columns."""
    with _reading("an xlsx workbook", "openpyxl"):
        sheets = pd.read_excel(
            io.BytesIO(data), None, header=None, dtype=object, na_filter=False, engine="openpyxl"
        )
    names = list(sheets) if options.sheet is None else [_find_sheet(list(sheets), options.sheet)]
    tables: dict[str, Body] = {}
    failures: list[InputError] = []
    for name in names:
        rows = sheets[name].to_numpy(dtype=object).tolist()
        try:
            tables[name] = cut_table(Grid(rows, list(range(1, len(rows) + 1))), options)
        except InputError as failure:
            failures.append(failure)
    if not tables:
        raise failures[0]
    # A sheet of notes may hold a stray number or date.
    long = [name for name, body in tables.items() if len(body.lines) >= 8] or list(tables)
    fitting = [n for n in long if all(matching_columns(tables[n], c) for c in wanted)] or long
    if len(fitting) > 1:
        listed = list_some([repr(name) for name in fitting])
        raise InputError(f"several sheets hold a table: {listed}. Choose one with --sheet.")
    body = tables[fitting[0]]
    if len(names) > 1:
        body.notes.append(f"read the sheet {fitting[0]!r} (see --sheet)")
    return body


def _find_sheet(names: list[str], asked: str) -> str:
    for name in names:
        if fold(name) == fold(asked):
            return name
    if asked.isdecimal() and 1 <= int(asked) <= len(names):
        return names[int(asked) - 1]
    listed = list_some([repr(name) for name in names])
    raise InputError(f"there is no sheet {asked!r}. The sheets are {listed}.")


def read_parquet(data: bytes) -> Body:
    with _reading("a Parquet file", "pyarrow"):
        frame = pd.read_parquet(io.BytesIO(data))
    if frame.empty:
        raise InputError("the file has no rows of numbers.")
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(allow_duplicates=True)
    names = [" ".join(map(str, n)).strip() if isinstance(n, tuple) else str(n) for n in frame]
    columns = [_cells(frame.iloc[:, k]) for k in range(len(names))]
    return Body(names, columns, np.arange(1, len(frame) + 1, dtype=np.int64))


def _cells(column: "pd.Series[Any]") -> Cells:
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.to_timestamp()
    if isinstance(column.dtype, pd.DatetimeTZDtype):
        column = column.dt.tz_convert(None)
    if pd.api.types.is_datetime64_dtype(column):
        return column.to_numpy()
    if pd.api.types.is_timedelta64_dtype(column):
        column = column.dt.total_seconds()
    if pd.api.types.is_numeric_dtype(column):
        return column.to_numpy(dtype=np.float64, na_value=np.nan)
    nested = column.astype(object).map(lambda c: c if pd.api.types.is_scalar(c) else str(c))
    return nested.astype(object).where(column.notna(), "").to_numpy(dtype=object)
