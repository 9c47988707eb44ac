"""Put a table's rows in order of time, or say what stands in the way and how to mend it."""

import shlex
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsdep._errors import InputError
from tsdep._input.files.grid import Body, ReadOptions, describe_lines
from tsdep._input.files.numerals import read_numbers, refuse_formulas, spell
from tsdep._input.time import faults
from tsdep._input.time.axis import SECONDS_IN_DAY, Axis, has_ties, is_dated, keys_of, runs_one_way
from tsdep._input.time.cells import as_objects, fold, is_year, label_of, text_at
from tsdep._input.time.columns import Columns, Dating
from tsdep._input.time.faults import TimeFault
from tsdep._input.time.spelling import is_date

_KEEP_ORDER = " If the rows are already oldest first, one for each step, add --time none."


class Timeline(NamedTuple):
    """The rows from oldest to newest, their dates if any, and the columns that said so."""

    order: NDArray[np.intp] | slice = slice(None)
    dates: Axis = None
    columns: tuple[int, ...] = ()


def columns_of(body: Body, options: ReadOptions, groups: Any = None) -> Columns:
    def numbers(column: int) -> NDArray[np.float64]:
        try:
            return read_numbers(body, column, options)
        except InputError:
            cells = as_objects(body.columns[column])
            odd = next((k for k, cell in enumerate(cells) if not spell(label_of(cell))), 0)
            is_finer = is_date(cells[odd]) and is_year(cells[odd - 1])
            raise TimeFault(faults.MIXED if is_finer else faults.UNREADABLE, odd) from None

    return Columns(body.names, body.columns, groups, options.date_order, False, body.index, numbers)


def find_dating(body: Body, columns: Columns, chosen: int | None) -> Dating | None:
    """The time of each row. No series has a time twice."""
    try:
        dating = columns.dating(chosen)
    except TimeFault as fault:
        refuse_formulas(body, fault.column)
        raise InputError(_cause(body, fault) + _mend(body, fault)) from None
    if dating is None:
        _check_undated_joins(body)
        return None
    _check_rivals(body, dating, chosen is not None)
    if has_ties(keys_of(dating.axis), columns.groups):
        raise InputError(_tie(body, columns, dating) + _mend_of_tie(body, columns, dating))
    _check_steps_across_joins(body, dating.axis)
    return dating


def in_order(body: Body, dating: Dating | None) -> Timeline:
    if dating is None:
        body.notes.append("found no column of dates: the first row is taken to be the oldest")
        return Timeline()
    axis, keys = dating.axis, keys_of(dating.axis)
    order: Any = slice(None)
    if np.any(keys[1:] < keys[:-1]):
        order = np.argsort(keys, kind="stable")
        name = body.names[dating.columns[0]]
        body.notes.append(f"the rows were {_disorder(keys)}: sorted them by {name!r}")
    if not is_dated(axis):
        return Timeline(order, None, tuple(dating.columns))
    note_skips(body, axis[order], body.lines[order])
    return Timeline(order, axis[order], tuple(dating.columns))


def in_file_order(body: Body, columns: Columns) -> Timeline:
    """For --time none, which says so where the file's own dates speak against it."""
    try:
        dating = columns.dating()
    except TimeFault as fault:
        if body.joins:
            raise InputError(_cause(body, fault) + _mend(body, fault)) from None
        body.notes.append(
            f"--time none takes the first row for the oldest, unchecked: {_cause(body, fault)[:-1]}"
        )
        return Timeline()
    if dating is None or (body.joins and has_ties(keys_of(dating.axis))):
        _check_undated_joins(body)
    if dating is None:
        return Timeline()
    _check_steps_across_joins(body, dating.axis)
    keys, name = keys_of(dating.axis), body.names[dating.columns[0]]
    if has_ties(keys):
        naming = _series_flags(body, columns.naming_columns(dating))
        harm = f"runs several series into one (see {naming})" if naming else "counts each as a step"
        body.notes.append(f"{_tie(body, columns, dating)[:-1]}, and --time none {harm}")
    if np.any(keys[1:] < keys[:-1]):
        body.notes.append(
            f"by column {name!r} the rows are {_disorder(keys)}, and --time none leaves them so: "
            "lags and changes may come out with the wrong sign"
        )
    return Timeline()


def note_skips(body: Body, dates: Axis, lines: NDArray[np.int64]) -> None:
    steps = np.diff(keys_of(dates))
    if len(steps) < 3 or steps.min() == steps.max():
        return
    usual = np.median(steps)
    # Daily data rest on weekends and holidays.
    is_daily = usual == _day_in(dates)
    skips = np.flatnonzero(steps > (5.5 if is_daily else 1.5) * usual)
    if len(skips):
        body.notes.append(
            f"the dates skip ahead in {len(skips)} place{'s' * (len(skips) > 1)}, first at line "
            f"{lines[skips[0] + 1]}: the rows are treated as evenly spaced"
        )


def _day_in(dates: Axis) -> int:
    if isinstance(dates, pd.PeriodIndex):
        return int(dates.freqstr == "D")
    return int(np.timedelta64(SECONDS_IN_DAY, "s") // np.timedelta64(1, dates.unit))


def _disorder(keys: NDArray[Any]) -> str:
    return "newest first" if runs_one_way(keys) else "out of order"


def _cause(body: Body, fault: TimeFault) -> str:
    return fault.describe(
        f"column {body.names[fault.column]!r}",
        text_at(body.columns[fault.column], fault.row),
        f"on line {body.line(fault.column, fault.row)}",
    )


def _mend(body: Body, fault: TimeFault) -> str:
    if fault.orders:
        return f" Add {' or '.join(f'--date-order {order}' for order in fault.orders)}."
    if body.joins:
        return _choose_table(body)
    if fault.cause == faults.MIXED:
        return " Remove the rows of the one length or of the other."
    if fault.cause == faults.UNKNOWN_ZONE:
        return " Write each zone as an offset, such as -05:00." + _KEEP_ORDER
    return " Write the dates like 2024-01-31, or name another column with --time." + _KEEP_ORDER


def _choose_table(body: Body) -> str:
    return (
        f" The header comes again on line {body.joins[0].line}, so a second table may start there. "
        "Choose one with --table 1 or --table 2."
    )


def _tie(body: Body, columns: Columns, dating: Dating) -> str:
    keys, column = keys_of(dating.axis), dating.columns[0]
    groups = np.zeros(len(keys)) if columns.groups is None else columns.groups
    second = int(pd.DataFrame({"time": keys, "group": groups}).duplicated().to_numpy().argmax())
    first = int(np.argmax((keys == keys[second]) & (groups == groups[second])))
    return (
        f"lines {body.line(column, first)} and {body.line(column, second)} have the same time, "
        f"{text_at(body.columns[column], first)!r} in column {body.names[column]!r}."
    )


def _series_flags(body: Body, naming: list[int]) -> str:
    return " ".join(f"--series {shlex.quote(body.names[k])}" for k in naming)


def _mend_of_tie(body: Body, columns: Columns, dating: Dating) -> str:
    if naming := columns.naming_columns(dating):
        return f" The table seems to stack several series: add {_series_flags(body, naming)}."
    if body.joins:
        return _choose_table(body)
    mend = " Give each series one row for each time, and name the series' column with --series."
    keys = keys_of(dating.axis)
    # Clocks that are set back repeat an hour, but stacked series repeat nearly every time.
    repeats = len(keys) - len(pd.unique(keys))
    is_stray = repeats <= max(1, len(keys) // 20) and keys[0] <= keys[-1]
    return mend + _KEEP_ORDER * bool(is_stray and columns.groups is None)


def _check_rivals(body: Body, dating: Dating, was_chosen: bool) -> None:
    main = dating.columns[0]
    stems = {k: fold(body.names[k]).rstrip("0123456789._ ") for k in (main, *dating.rivals)}
    for k in (k for k in dating.rivals if stems[k] == stems[main]):
        cause = (
            f"columns {main + 1} and {k + 1} hold different dates, as tables set side by side do"
        )
        if not was_chosen:
            raise InputError(f"{cause}. Put the series on one column of dates.")
        body.notes.append(f"{cause}: values on one line are paired, whatever their own dates")
        return
    if dating.rivals and not was_chosen:
        body.notes.append(f"of several columns of dates, used {body.names[main]!r} (see --time)")


def _check_undated_joins(body: Body) -> None:
    if any(join.after_blank for join in body.joins):
        raise InputError("no dates show that the rows are one table." + _choose_table(body))
    if body.joins:
        lines = describe_lines([join.line for join in body.joins])
        body.notes.append(f"the header comes again on {lines}: read on as one table (see --table)")


def _check_steps_across_joins(body: Body, axis: Axis) -> None:
    if not body.joins:
        return
    parts = np.split(keys_of(axis), np.searchsorted(body.lines, [join.line for join in body.joins]))
    steps = [np.median(np.diff(keys)) for part in parts if len(keys := np.unique(part)) > 3]
    if any(max(pair) > 2 * min(pair) for pair in pairwise(steps)):
        raise InputError("the step between the dates changes." + _choose_table(body))
