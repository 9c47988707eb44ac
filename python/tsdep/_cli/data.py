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


def many_series(arguments: Namespace) -> tuple[Any, list[str]]:
    """A frame of the columns to screen, and the names of those to test the others against."""
    import pandas as pd

    with open_table(arguments, [*arguments.columns, *arguments.against] or None) as table:
        against = [table.find(name) for name in arguments.against]
        chosen = [table.find(name) for name in arguments.columns] or table.series_columns()
        columns = list(dict.fromkeys([*chosen, *against]))
        if len(columns) < 2:
            raise InputError(f"a screen needs two or more columns of numbers. {table.listing()}")
        uses = Counter(table.names[k] for k in columns)
        names = {k: table.names[k] for k in columns}
        names |= {k: f"{name} (column {k + 1})" for k, name in names.items() if uses[name] > 1}
        values = [_transformed(table, k, table.values(k), arguments.transform) for k in columns]
    frame = pd.DataFrame(np.array(values).T, table.dates, list(names.values()), copy=False)
    return frame.iloc[0 if arguments.transform == "none" else 1 :], [names[k] for k in against]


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
            f"it, the first on line {table.line(column, gaps[0])}; add --missing interpolate or "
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
