"""From the flags that name a file and its columns to series that the library takes."""

from argparse import Namespace
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np

from tsdep import _core
from tsdep._analysis.wording import TRANSFORM_PREFIXES
from tsdep._cli.output import tell
from tsdep._errors import InputError
from tsdep._input.gaps import shared_span
from tsdep._options import Floats
from tsdep._output.summary import count_of

if TYPE_CHECKING:
    from tsdep._input.files import Table


@contextmanager
def open_table(arguments: Namespace, wanted: Sequence[str] | None) -> Iterator["Table"]:
    """Read the file, and afterwards report what was skipped or assumed."""
    # Importing pandas is slow, and --help should not wait for it.
    from tsdep._input.files import ReadOptions, read_table

    options = ReadOptions(
        encoding=arguments.encoding,
        separator=arguments.sep,
        decimal=arguments.decimal,
        sheet=arguments.sheet,
        header_row=arguments.header_row,
        time=arguments.time,
        date_order=arguments.date_order,
        missing_marks=tuple(arguments.na),
        series=tuple(arguments.series),
        table=arguments.table,
    )
    table = read_table(arguments.file, options, wanted)
    try:
        yield table
    finally:  # A note often explains an error, as that of a missing code does a negative price.
        for note in table.notes:
            tell("note", note)


def one_series(arguments: Namespace) -> Any:
    return one_series_and_given(arguments, [])[0]


def two_series(arguments: Namespace) -> list[Any]:
    return two_series_and_given(arguments, [])[0]


def one_series_and_given(arguments: Namespace, given: list[str]) -> tuple[Any, list[Any] | None]:
    with open_table(arguments, [] if arguments.x is None else [arguments.x, *given]) as table:
        drivers = [table.find(name) for name in given]
        columns = table.series_columns() if arguments.x is None else [table.find(arguments.x)]
        if arguments.x is None:
            columns = [column for column in columns if column not in drivers]
        if len(columns) != 1:
            raise InputError(f"choose a column with --x. {table.listing()}")
        transforms = [arguments.transform] + ["none"] * len(given)
        series, *rest = _series(table, columns + drivers, transforms, arguments.missing)
    return series, rest or None


def two_series_and_given(
    arguments: Namespace, given: list[str]
) -> tuple[list[Any], list[Any] | None]:
    wanted = [arguments.x, arguments.y, *given]
    transforms = [t or arguments.transform for t in (arguments.x_transform, arguments.y_transform)]
    with open_table(arguments, wanted) as table:
        columns = [table.find(name) for name in wanted]
        series = _series(table, columns, transforms + ["none"] * len(given), arguments.missing)
    return series[:2], series[2:] or None


def many_series(arguments: Namespace) -> tuple[Any, list[str], list[Any] | None]:
    """A frame to screen, the names of the columns to test the others against, and those given."""
    import pandas as pd

    wanted = [*arguments.columns, *arguments.against]
    with open_table(arguments, [*wanted, *arguments.given] if wanted else None) as table:
        drivers = [table.find(name) for name in arguments.given]
        given = (
            _series(table, drivers, ["none"] * len(drivers), arguments.missing) if drivers else []
        )
        against = [table.find(name) for name in arguments.against]
        chosen = [table.find(name) for name in arguments.columns] or [
            k for k in table.series_columns() if k not in drivers
        ]
        columns = list(dict.fromkeys([*chosen, *against]))
        if len(columns) < 2:
            raise InputError(f"a screen needs two or more columns of numbers. {table.listing()}")
        uses = Counter(table.names[k] for k in columns)
        names = {k: table.names[k] for k in columns}
        names |= {k: f"{name} (column {k + 1})" for k, name in names.items() if uses[name] > 1}
        values = [_transformed(table, k, table.values(k), arguments.transform) for k in columns]
    frame = pd.DataFrame(np.array(values).T, table.dates, list(names.values()), copy=False)
    first = 0 if arguments.transform == "none" else 1
    return (
        frame.iloc[first:],
        [names[k] for k in against],
        [one.iloc[first:] for one in given] or None,
    )


def _transformed(table: "Table", column: int, values: Floats, transform: str) -> Floats:
    if transform == "logdiff":
        for row in np.flatnonzero(values <= 0):
            raise InputError(
                f"column {table.names[column]!r} has {values[row]:g} on line "
                f"{table.line(column, int(row))}, but logdiff needs positive values; use diff or, "
                f"if that marks a missing value, add --na={values[row]:g}"
            )
        values = np.log(values)
    return values if transform == "none" else np.append(np.nan, _core.differences(values))


def _refuse_gaps(table: "Table", column: int, gaps: Any) -> None:
    """As the library would, but with the file's line and the command's flags."""
    if len(gaps):
        raise InputError(
            f"column {table.names[column]!r} has {count_of(len(gaps), 'missing value')} inside "
            f"it, the first on line {table.line(column, gaps[0])}; add --missing mask (which "
            "keeps lags true, in the commands that compare lags), --missing interpolate or "
            "--missing drop"
        )


def _series(table: "Table", columns: list[int], transforms: list[str], missing: str) -> list[Any]:
    import pandas as pd

    levels = [table.values(column) for column in columns]
    inside = shared_span(levels).gaps
    series = []
    for column, values, gaps, transform in zip(columns, levels, inside, transforms, strict=True):
        if missing == "raise":
            _refuse_gaps(table, column, gaps)
        name = TRANSFORM_PREFIXES[transform] + table.names[column]
        series.append(
            pd.Series(_transformed(table, column, values, transform), table.dates, name=name)
        )
    return series
