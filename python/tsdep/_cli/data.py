"""From the flags that name a file and its columns to series that the library takes."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np

from tsdep._cli.output import tell
from tsdep._errors import InputError
from tsdep._options import Floats
from tsdep._report.wording import TRANSFORM_PREFIXES
from tsdep._series import observed_span
from tsdep._summary import count_of

if TYPE_CHECKING:
    from tsdep._files import Table


@contextmanager
def open_table(arguments: Namespace, wanted: Sequence[str]) -> Iterator["Table"]:
    """Read the file, and afterwards report what was skipped or assumed."""
    # Importing pandas is slow, and --help should not wait for it.
    from tsdep._files import ReadOptions, read_table

    options = ReadOptions(
        encoding=arguments.encoding,
        separator=arguments.sep,
        decimal=arguments.decimal,
        sheet=arguments.sheet,
        header_row=arguments.header_row,
        time=arguments.time,
        date_order=arguments.date_order,
        missing_marks=tuple(arguments.na),
    )
    table = read_table(arguments.file, options, wanted)
    yield table
    for note in table.notes:
        tell("note", note)


def one_series(arguments: Namespace) -> Any:
    with open_table(arguments, [] if arguments.x is None else [arguments.x]) as table:
        columns = table.series_columns() if arguments.x is None else [table.find(arguments.x)]
        if len(columns) != 1:
            raise InputError(f"choose a column with --x. {table.listing()}")
        return _series(table, columns, [arguments.transform], arguments.missing)[0]


def two_series(arguments: Namespace) -> list[Any]:
    wanted = [arguments.x, arguments.y]
    transforms = [t or arguments.transform for t in (arguments.x_transform, arguments.y_transform)]
    with open_table(arguments, wanted) as table:
        return _series(table, [table.find(name) for name in wanted], transforms, arguments.missing)


def transformed(table: "Table", column: int, values: Floats, transform: str) -> Floats:
    if transform == "logdiff":
        for row in np.flatnonzero(values <= 0):
            raise InputError(
                f"column {table.names[column]!r} has {values[row]:g} on line {table.lines[row]}, "
                "but logdiff needs positive values; use diff"
            )
        values = np.log(values)
    return values if transform == "none" else np.diff(values, prepend=np.nan)


def refuse_gaps(table: "Table", column: int, values: Floats, first: int, stop: int) -> None:
    """As the library would, but with the file's line and the command's flags."""
    gaps = first + np.flatnonzero(np.isnan(values[first:stop]))
    if len(gaps):
        raise InputError(
            f"column {table.names[column]!r} has {count_of(len(gaps), 'missing value')} inside "
            f"it, the first on line {table.lines[gaps[0]]}; add --missing interpolate or "
            "--missing drop"
        )


def _series(table: "Table", columns: list[int], transforms: list[str], missing: str) -> list[Any]:
    import pandas as pd

    levels = [table.values(column) for column in columns]
    spans = [observed_span(~np.isnan(values)) for values in levels]
    first, stop = max(span.start for span in spans), min(span.stop for span in spans)
    series = []
    for column, values, transform in zip(columns, levels, transforms, strict=True):
        if missing == "raise":
            refuse_gaps(table, column, values, first, stop)
        name = TRANSFORM_PREFIXES[transform] + table.names[column]
        series.append(pd.Series(transformed(table, column, values, transform), name=name))
    return series
