"""Let pandas parse blocks of plain rows, and pick out the rows that need a closer look."""

import io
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
_NARROW = 16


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
        if self.decimal == self._separator or not self._separator.isascii():
            return None
        if b"#" in block and (block.startswith(b"#") or b"\n#" in block):
            return None
        columns = self._of_wide_table(block) or self._columns(block, self.width)
        unusual = None if columns is None else self._unusual_rows(columns)
        return None if columns is None or unusual is None else Block(columns, unusual)

    def _columns(self, block: bytes, width: int) -> list[Cells] | None:
        lengths = dict(self._text_lengths)  # other threads may change them
        frame = self._frame(block, lengths)
        if frame is None or frame.shape[1] != width:
            return None
        if (b'"' in block or self._separator == " ") and len(frame) != _count(block, "\n"):
            return None
        columns = [_cells(column) for _, column in frame.items()]
        if any(cells.dtype == bool for cells in columns):
            return None
        for k, length in lengths.items():
            if length and columns[k].dtype.kind == "S":
                letters = columns[k].view(np.uint8).reshape(len(frame), -1)
                used = _used_width(letters)
                if used == length:  # cut short
                    self._text_lengths[k] = None
                    return self._columns(block, width)
                columns[k] = columns[k].astype(f"S{used}")
        return columns

    def _of_wide_table(self, block: bytes) -> list[Cells] | None:
        """pandas pays dearly for each column, so the numbers on the right are parsed as one."""
        left = max([3, *self._text_lengths]) + 1
        if left > _NARROW or self.width < 4 * _NARROW or self._separator == " ":
            return None
        mark = self._separator.encode()
        rows = [line[:-1].split(mark, left) for line in io.BytesIO(block)]
        if any(
            len(row) <= left or _count(row[-1], self._separator) != self.width - left - 1
            for row in rows
        ):
            return None
        columns = self._columns(b"".join(mark.join(row[:-1]) + b"\n" for row in rows), left)
        stacked = mark.join([b"0", *(row[-1] for row in rows), b""])
        frame = self._frame(stacked, {}, sep="\x02", lineterminator=self._separator)
        if columns is None or frame is None or frame[0].dtype.kind not in "if":
            return None
        numbers = frame[0].to_numpy(dtype=np.float64)[1:]
        if len(numbers) != len(rows) * (self.width - left):
            return None
        return [*columns, *np.ascontiguousarray(numbers.reshape(len(rows), -1).T)]

    def _frame(self, block: bytes, lengths: dict[int, int | None], **changes: str) -> Any:
        settings: dict[str, Any] = {
            "sep": r"\s+" if self._separator == " " else self._separator,
            "engine": "c",
            "header": None,
            "decimal": self.decimal or _NO_DECIMAL,
            "dtype": {k: f"S{length}" for k, length in lengths.items() if length} or None,
            "converters": {k: str for k, length in lengths.items() if not length} or None,
            "na_values": self._marks,
            "keep_default_na": False,
            "skip_blank_lines": False,
            "skipinitialspace": b'"' in block or self._is_padded(block),  # it slows the parser
            "low_memory": False,
        }
        try:
            return pd.read_csv(io.BytesIO(block), **settings | changes | _exact_floats())
        except (ValueError, IndexError, OverflowError):
            return None

    def _is_padded(self, block: bytes) -> bool:
        return f"{self._separator} ".encode() in block[:2000]

    def _unusual_rows(self, columns: list[Cells]) -> NDArray[np.bool_] | None:
        odd = np.ones(len(columns[0]), dtype=bool)
        for cells in filter(holds_numbers, columns):
            odd &= np.isnan(cells)
            if not odd.any():
                break
        else:
            if odd.all():
                return None
        if self._separator == " ":  # where a short row has shifted its cells
            last = columns[-1]
            odd |= last == b"" if last.dtype.kind == "S" else pd.isna(last) | (last == "")
        if not odd.any():
            return odd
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


def _count(text: bytes, mark: str) -> int:
    """Several times as fast as bytes.count."""
    return int(np.count_nonzero(np.frombuffer(text, dtype=np.uint8) == ord(mark)))


def _used_width(letters: NDArray[np.uint8]) -> int:
    """The longest text, where shorter ones are padded with zeros."""
    width = max(1, int(np.count_nonzero(letters[0])))
    while width < letters.shape[1] and letters[:, width].any():
        width += 1
    return width


def _cells(column: Any) -> Cells:
    cells = column.to_numpy()
    # Older versions of pandas make each row's bytes an object.
    return cells.astype("S") if isinstance(cells[0], bytes) and cells.dtype == object else cells
