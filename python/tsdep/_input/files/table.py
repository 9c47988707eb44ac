"""A table whose columns can be asked for by name, as numbers in order of time."""

import difflib

import numpy as np
from numpy.typing import NDArray

from tsdep._errors import InputError
from tsdep._input.files.grid import Body, ReadOptions, fold, list_some, unnamed
from tsdep._input.files.numerals import is_missing, read_numbers, spell
from tsdep._input.files.timeline import Timeline, find_timeline

_MISSING_CODES = (-99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -99999.0, 9999.0)


def matching_columns(body: Body, name: str) -> list[int]:
    """Return the columns that a name may mean, by the strictest rule that finds any."""
    if exact := [k for k, label in enumerate(body.names) if label == name]:
        return exact
    for labels in (body.names, *body.other_names):
        if alike := [k for k, label in enumerate(labels) if label and fold(label) == fold(name)]:
            return alike
    return [int(name) - 1] if name.isdecimal() and 1 <= int(name) <= len(body.names) else []


class Table:
    """The series of one file. Columns are converted only when asked for."""

    def __init__(self, body: Body, options: ReadOptions) -> None:
        self._body = body
        self._options = options
        if options.time == "none":
            self._timeline = Timeline(np.arange(len(body.lines)), [])
        else:
            chosen = None if options.time is None else self.find(options.time)
            self._timeline = find_timeline(body, chosen, options)

    @property
    def names(self) -> list[str]:
        return self._body.names

    @property
    def notes(self) -> list[str]:
        """What was skipped, sorted or assumed on the way."""
        return self._body.notes

    @property
    def lines(self) -> NDArray[np.int64]:
        """The line of the file that each value came from."""
        return self._body.lines[self._timeline.order]

    def find(self, name: str) -> int:
        """Return the position of a column, given its name or its number from 1."""
        found = matching_columns(self._body, name)
        if len(found) == 1:
            return found[0]
        if found:
            numbers = " or ".join(str(k + 1) for k in found)
            raise InputError(f"several columns are called {name!r}. Give its number: {numbers}.")
        folded = {fold(label): label for label in self.names}
        close = difflib.get_close_matches(fold(name), folded, n=1, cutoff=0.5)
        guess = f" Did you mean {folded[close[0]]!r}?" if close else ""
        hints = "".join(f" Note: {note}." for note in self.notes if "--" in note)
        raise InputError(f"there is no column {name!r}.{guess} {self.listing()}{hints}")

    def listing(self) -> str:
        return f"The columns are {list_some([repr(label) for label in self.names])}."

    def values(self, column: int) -> NDArray[np.float64]:
        """Return a column from oldest to newest, with NaN for its missing values."""
        values = read_numbers(self._body, column, self._options)
        if np.isnan(values).all():
            raise InputError(f"column {self.names[column]!r} has no values.")
        self._note_missing_code(column, values)
        return values[self._timeline.order]

    def series_columns(self) -> list[int]:
        """Return the columns of numbers, without those that date or count the rows."""
        others = [k for k in range(len(self.names)) if k not in self._timeline.columns]
        series = [k for k in others if self._is_series(k)]
        left_out = [
            repr(self.names[k])
            for k in sorted(set(others) - set(series))
            if self.names[k] != unnamed(k) or not all(map(is_missing, self._body.columns[k]))
        ]
        if left_out:
            self.notes.append(f"left out text, row numbers or empty columns: {list_some(left_out)}")
        return series

    def _is_series(self, column: int) -> bool:
        cells = self._body.columns[column]
        present = (cell for cell in cells if not is_missing(cell, self._options.missing_marks))
        sample = [spell(str(cell)) for cell, _ in zip(present, range(20), strict=False)]
        counts = [int(s.digits) for s in sample if s and s.digits.isdigit() and not s.sign]
        counts_rows = len(counts) == len(sample) > 2 and set(np.diff(counts)) in ({1}, {-1})
        return 2 * sum(s is not None for s in sample) > len(sample) and not counts_rows

    def _note_missing_code(self, column: int, values: NDArray[np.float64]) -> None:
        for code in (np.nanmin(values), np.nanmax(values)):
            rest = values[(values != code) & ~np.isnan(values)]
            if code in _MISSING_CODES and len(rest) and np.abs(rest - code).min() > np.ptp(rest):
                self.notes.append(
                    f"column {self.names[column]!r} has {code:g}, far from its other values: "
                    f"if that marks a missing value, add --na={code:g}"
                )
