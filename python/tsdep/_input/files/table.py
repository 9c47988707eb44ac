"""A table whose columns can be asked for by name, as numbers in order of time."""

import numpy as np
from numpy.typing import NDArray

from tsdep._errors import InputError
from tsdep._input.files.arrange import arranged
from tsdep._input.files.codes import likely_codes
from tsdep._input.files.grid import Body, ReadOptions, list_some, unnamed
from tsdep._input.files.lookup import find_column, listing
from tsdep._input.files.numerals import holds_measurements, is_missing, read_numbers
from tsdep._input.time.axis import Axis
from tsdep._input.time.cells import as_objects, label_of


class Table:
    """The series of one file. Columns are converted only when asked for."""

    def __init__(self, body: Body, options: ReadOptions) -> None:
        self._body, self._timeline = arranged(body, options)
        self._options = options

    @property
    def names(self) -> list[str]:
        return self._body.names

    @property
    def notes(self) -> list[str]:
        """What was skipped, sorted or assumed on the way."""
        return self._body.notes

    @property
    def dates(self) -> Axis:
        """A pandas index from oldest to newest, or ``None`` if the rows have no dates."""
        return self._timeline.dates

    def line(self, column: int, row: int) -> int:
        """The line of the file that a value came from."""
        rows = np.arange(len(self._body.lines))[self._timeline.order]
        return self._body.line(column, int(rows[row]))

    def find(self, name: str) -> int:
        """Return the position of a column, given its name or its number from 1."""
        return find_column(self._body, name)

    def listing(self) -> str:
        return listing(self._body)

    def values(self, column: int) -> NDArray[np.float64]:
        """Return a column from oldest to newest, with NaN for its missing values."""
        values = read_numbers(self._body, column, self._options)
        absent = np.isnan(values)
        present = values[~absent] if np.count_nonzero(absent) else values
        if len(present) == 0:
            raise InputError(f"column {self.names[column]!r} has no values.")
        for code in map(label_of, likely_codes(present)):
            self.notes.append(
                f"column {self.names[column]!r} has {code}, far from its other values: "
                f"if that marks a missing value, add --na={code}"
            )
        return values[self._timeline.order]

    def series_columns(self) -> list[int]:
        """Return the columns of numbers, without those that date or count the rows."""
        cells, marks = self._body.columns, self._options.missing_marks
        others = [k for k in range(len(self.names)) if k not in self._timeline.columns]
        series = [k for k in others if holds_measurements(cells[k], marks)]
        left_out = [
            repr(self.names[k])
            for k in sorted(set(others) - set(series))
            if self.names[k] != unnamed(k) or not all(map(is_missing, as_objects(cells[k])))
        ]
        if left_out:
            self.notes.append(f"left out text, row numbers or empty columns: {list_some(left_out)}")
        return series
