"""Let pandas parse blocks of plain rows, and pick out the rows that need a closer look."""

import io
import warnings
from collections import Counter
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tsdep._input.files.grid import ReadOptions
from tsdep._input.files.numerals import USUAL_MARKS, is_missing, is_plain_number, spell
from tsdep._input.time.cells import Cells, holds_numbers

_NO_DECIMAL = "\x01"
_NEIGHBOURS = 3  # a table's totals stand just above the blank line or title that ends it
_LONGEST_SHORT_TEXT = 40


class Block(NamedTuple):
    columns: list[Cells]
    unusual: NDArray[np.bool_]  # the rows that may be no data, and those around them


class BulkParser:
    """Set up from some rows of data. Whatever it cannot settle stays text."""

    def __init__(self, rows: list[list[str]], separator: str, options: ReadOptions) -> None:
        self.width = Counter(map(len, rows)).most_common(1)[0][0]
        rows = [row for row in rows if len(row) == self.width]
        self.decimal = options.decimal or _evident_decimal(rows, separator)
        self._separator = separator
        self._marks = [*USUAL_MARKS, *(m for m in options.missing_marks if not spell(m))]
        # Short text is kept as bytes of this length, which takes a third of the memory of strings.
        self._text_lengths: dict[int, int | None] = {}
        for k, cells in enumerate(zip(*rows[-3:], strict=True)):
            if not any(is_plain_number(cell, self.decimal) for cell in cells) and not all(
                is_missing(cell, options.missing_marks) for cell in cells
            ):
                longest = max(len(cell.encode()) for cell in cells)
                self._text_lengths[k] = longest + 13 if longest <= _LONGEST_SHORT_TEXT else None

    def parse(self, block: bytes) -> Block | None:
        """Return ``None`` unless each line is one row, no wider than the table."""
        if self.decimal == self._separator or (b"#" in block and b"\n#" in b"\n" + block):
            return None
        frame = self._frame(block)
        lines = np.count_nonzero(np.frombuffer(block, dtype=np.uint8) == ord("\n"))
        if frame is None or frame.shape != (lines, self.width):
            return None
        columns = _columns_of(frame)
        for k, length in self._text_lengths.items():
            if length and columns[k].dtype.kind == "S":
                letters = columns[k].view(np.uint8).reshape(lines, -1)
                used = next(
                    (n for n in range(letters.shape[1], 1, -1) if letters[:, n - 1].any()), 1
                )
                if used == length:  # cut short
                    self._text_lengths[k] = None
                    return self.parse(block)
                columns[k] = columns[k].astype(f"S{used}")
        unusual = self._unusual_rows(columns)
        return None if unusual is None else Block(columns, unusual)

    def _frame(self, block: bytes) -> Any:
        lengths = self._text_lengths.items()
        settings: dict[str, Any] = {
            "sep": r"\s+" if self._separator == " " else self._separator,
            "engine": "c",
            "header": None,
            "decimal": self.decimal or _NO_DECIMAL,
            "dtype": {k: f"S{length}" for k, length in lengths if length} or None,
            "converters": {k: str for k, length in lengths if not length} or None,
            "na_values": self._marks,
            "keep_default_na": False,
            "skip_blank_lines": False,
            "skipinitialspace": True,
            "low_memory": False,
        }
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", RuntimeWarning)
                frame = pd.read_csv(io.BytesIO(block), **settings, **_exact_floats())
        except (ValueError, IndexError, OverflowError):
            return None
        return frame

    def _unusual_rows(self, columns: list[Cells]) -> NDArray[np.bool_] | None:
        numeric = [cells for cells in columns if holds_numbers(cells)]
        if not numeric or any(cells.dtype == bool for cells in numeric):
            return None
        odd = np.ones(len(columns[0]), dtype=bool)
        for cells in numeric:
            odd &= np.isnan(cells)
            if not odd.any():
                break
        if self._separator == " ":  # where a short row has shifted its cells
            last = columns[-1]
            odd |= last == b"" if last.dtype.kind == "S" else pd.isna(last) | (last == "")
        near = odd.copy()
        for step in range(1, _NEIGHBOURS + 1):
            near[:-step] |= odd[step:]
            near[step:] |= odd[:-step]
        return near


def _evident_decimal(rows: list[list[str]], separator: str) -> str | None:
    cells = (cell for row in rows[-20:] for cell in row[:20] if "." in cell or "," in cell)
    marks = {found.decimals for found in map(spell, cells) if found and len(found.decimals) == 1}
    if separator == ",":
        return None if "," in marks else "."
    return marks.pop() if len(marks) == 1 else None


@cache
def _exact_floats() -> dict[str, Any]:
    """Older versions of pandas get the last digit wrong unless they are told to take care."""
    values = np.sqrt(np.arange(2.0, 42.0)) / 7
    text = "\n".join(map(repr, values.tolist()))
    parsed = pd.read_csv(io.StringIO(text), header=None).to_numpy()[:, 0]
    return {} if np.array_equal(parsed, values) else {"float_precision": "round_trip"}


def _columns_of(frame: Any) -> list[Cells]:
    """Floats leave together, since taking a column out of a frame costs as much as parsing it."""
    is_float = (frame.dtypes == np.float64).to_numpy()
    floats = iter(frame.iloc[:, is_float].to_numpy().T)
    return [next(floats) if plain else _cells(frame[k]) for k, plain in enumerate(is_float)]


def _cells(column: Any) -> Cells:
    cells = column.to_numpy()
    # Older versions of pandas make each row's bytes an object.
    return cells.astype("S") if isinstance(cells[0], bytes) and cells.dtype == object else cells
