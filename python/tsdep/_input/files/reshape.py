"""Bring other layouts into the usual one, with a row for each time and a column for each series."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsdep._errors import InputError
from tsdep._input.files.grid import Body, list_some, unnamed
from tsdep._input.time.axis import keys_of, periods, runs_one_way
from tsdep._input.time.cells import (
    Cells,
    as_objects,
    distinct,
    fold,
    holds_numbers,
    last_written,
)
from tsdep._input.time.names import is_season, month_number
from tsdep._input.time.spelling import is_date

# 1960, and as databases and R dress it: 1960 [YR1960], Y1960, X1960.
_YEAR = re.compile(r"\s*(?:[xy]|yr)?([12]\d{3})(?: ?\[\w+\])?\s*", re.IGNORECASE)
_MOST_AFTER_TIMES = 3
_MOST_CELLS = 10**8


def times_across(names: Sequence[str]) -> range:
    """The columns that are named by a run of dates or years, which only a few others may follow."""
    ends = range(len(names), max(0, len(names) - _MOST_AFTER_TIMES - 1), -1)
    filled = next((k for k in range(len(names), 0, -1) if names[k - 1].strip()), 0)
    for stop in (filled - len(names) + end for end in ends):
        if stop < 3 or not _is_time(names[stop - 1]):
            continue
        is_year = _YEAR.fullmatch(names[stop - 1])
        alike = _YEAR.fullmatch if is_year else is_date
        start = next((k for k in range(stop, 0, -1) if not alike(names[k - 1])), 0)
        if stop - start >= 3 and (not is_year or _are_years([*map(_time, names[start:stop])])):
            return range(start, stop)
    return range(0)


def _is_time(name: str) -> bool:
    return bool(_YEAR.fullmatch(name)) or is_date(name)


def _time(name: str) -> str:
    return year[1] if (year := _YEAR.fullmatch(name)) else name


def _are_years(names: list[str]) -> bool:
    years = np.array(names, dtype=np.int64)
    steps = set(np.abs(np.diff(years)))
    return (
        runs_one_way(years)
        and years.max() <= 2300
        and (steps <= {1, 5, 10} or (len(years) > 5 and 0 not in steps))
    )


def transposed(body: Body, times: range, naming: list[int]) -> Body:
    """Each row becomes a series, called by the `naming` columns or else by those that differ."""
    others = [k for k in range(len(body.names)) if k not in times]
    labels = {k: _labels(body.columns[k]) for k in others}
    if not naming:
        varying = [k for k in others if k < times.start and len(set(labels[k])) > 1]
        unique = [k for k in varying if len(set(labels[k])) == len(body.lines)]
        naming = unique[:1] or varying or others[:1]
    names = [" ".join(labels[k][row] for k in naming).strip() for row in range(len(body.lines))]
    dates = np.array([_time(body.names[k]) for k in times], dtype=object)
    lines = [body.header_line, *body.lines]
    body.notes.append(
        f"time runs across the columns, from {dates[0]} to {dates[-1]}: read each row as a series"
    )
    return replace(
        body,
        names=[
            "date",
            *(name or f"line {line}" for name, line in zip(names, body.lines, strict=True)),
        ],
        columns=[dates, *_side_by_side([body.columns[k] for k in times])],
        lines=np.full(len(times), body.header_line),
        other_names=[["", *row] for row in labels.values()],
        joins=[],
        index=None,
        cell_lines=[np.broadcast_to(line, len(times)) for line in lines],
    )


def _labels(cells: Cells) -> list[str]:
    codes, labels = named_groups(cells)
    return [labels[code] for code in codes]


def _side_by_side(columns: list[Cells]) -> Cells:
    if all(map(holds_numbers, columns)):
        return np.stack(columns, axis=1).astype(np.float64, copy=False)
    return np.stack([as_objects(cells) for cells in columns], axis=1)


def months_across(names: Sequence[str]) -> dict[int, int]:
    """The columns that are a year's months, seasons or quarters in turn, each with its month.

    The months rise, so a year that starts in October has the months -2 to 9.
    """
    if "13" in names or "0" in names:  # numbered series
        return {}
    months = [_month(name) for name in names[:40]]
    for count in (12, 4):
        for start in range(len(months) - count + 1):
            run = [month for month in months[start : start + count] if month]
            steps = {(later - month) % 12 for month, later in pairwise(run)}
            is_tenor = count == 4 and names[start].isdigit()  # as in 3, 6, 9 and 12 months
            if len(run) == count and steps == {12 // count} and not is_tenor:
                first = run[0] - 12 * (run[0] > 6)
                return {start + k: first + k * 12 // count for k in range(count)}
    return {}


def _month(name: str) -> int | None:
    if number := re.fullmatch(r"(m?|q|qtr ?)(\d\d?)", fold(name)):
        month = int(number[2]) * 3 - 2 if number[1].startswith("q") else int(number[2])
        return month if 1 <= month <= 12 else None
    return month_number(name)


def implied_months(body: Body) -> dict[int, int]:
    """Without a header, twelve columns beside the years are taken for the months."""
    is_bare = body.names == [unnamed(k) for k in range(13)]
    return {k: k for k in range(1, 13)} if is_bare else {}


def unrolled(body: Body, years: pd.PeriodIndex, year: int, months: dict[int, int]) -> Body:
    """A row for each year becomes a row for each month. Labels to the left of the months stay."""
    count, first = len(months), min(months)
    starts = (keys_of(years)[:, None] * 12 + np.array([*months.values()]) - 1).ravel()
    kept = [k for k in range(first) if k != year]
    kind = "season" if is_season(body.names[first]) else "month" if count == 12 else "quarter"
    body.notes.append(
        f"each row holds a year's {kind}s: read them in turn as one series, called 'value' "
        "(name a column to follow it alone from year to year)"
    )
    if left_out := [repr(name) for name in body.names[first + count :]]:
        body.notes.append(f"left out the columns after the {kind}s: {list_some(left_out)}")
    return replace(
        body,
        names=["date", "value", *(body.names[k] for k in kept)],
        columns=[
            periods(starts, "M" if count == 12 else "Q"),
            _side_by_side([body.columns[k] for k in months]).ravel(),
            *(body.columns[k].repeat(count) for k in kept),
        ],
        lines=body.lines.repeat(count),
        other_names=[],
        index=None,
        cell_lines=None,
    )


def named_groups(*columns: Cells) -> tuple[NDArray[np.intp], list[str]]:
    """Each row's series, and their names. Merged cells leave a blank for the label above."""
    groups, names = np.zeros(len(columns[0]), dtype=np.intp), [""]
    for cells in columns:
        codes, labels = distinct(cells)
        if "" in labels:
            codes = codes[last_written(codes == labels.index(""))]
        groups, pairs = pd.factorize(groups * len(labels) + codes)
        names = [
            f"{names[pair // len(labels)]} {labels[pair % len(labels)]}".strip() for pair in pairs
        ]
    return groups, names


def unstacked(
    body: Body,
    groups: NDArray[np.intp],
    names: list[str],
    slots: NDArray[np.intp],
    values: list[int],
) -> Body:
    """Give each group a column for each of `values`. A row goes to its slot in time."""
    shape = (len(names), int(slots.max()) + 1)
    if shape[0] * shape[1] * len(values) > max(_MOST_CELLS, 4 * len(slots) * len(values)):
        raise InputError(
            f"--series gives {shape[0]:,} series at {shape[1]:,} different times, most of them "
            "empty. Name the column that tells the series apart, and put them on one calendar."
        )
    source = np.full(shape, -1)
    source[groups, slots] = np.arange(len(slots))
    absent = source < 0
    columns: list[Cells] = []
    for k in values:
        cells = body.columns[k]
        cells = np.asarray(cells, dtype=np.float64) if holds_numbers(cells) else as_objects(cells)
        columns += list(np.where(absent, np.nan, cells[source]))
    # A row that is absent is reported at the series' row before it.
    lines = [body.lines[rows[last_written(rows < 0)]] for rows in source]
    full = [f"{name} {body.names[k]}" for k in values for name in names]
    return replace(
        body,
        names=names if len(values) == 1 else full,
        columns=columns,
        lines=body.lines[source.max(axis=0)],
        other_names=[full, names * len(values)],
        index=None,
        cell_lines=lines * len(values),
    )
