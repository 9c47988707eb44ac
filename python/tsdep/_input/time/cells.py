"""Columns of raw cells, as a file or a table holds them."""

import re
import unicodedata
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

# Text, or a number or date that was stored as such. Empty is "".
Cell = Any
# An array of cells, of numbers or of UTF-8 bytes, or a pandas index of stored times.
Cells = Any


def fold(name: str) -> str:
    """Return a name without the case, spacing and Unicode form that vary between saves."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def is_year(cell: Cell) -> bool:
    return bool(re.fullmatch(r"(1[6-9]|20)\d\d", str(cell).strip()))


def holds_numbers(cells: Cells) -> bool:
    return cells.dtype.kind in "biuf"


def as_objects(cells: Cells) -> NDArray[np.object_]:
    if cells.dtype.kind == "S":
        return np.array([cell.decode() for cell in cells.tolist()], dtype=object)
    return np.asarray(cells, dtype=object)


def text_at(cells: Cells, row: int) -> str:
    return label_of(as_objects(cells[row : row + 1])[0])


def label_of(cell: Cell) -> str:
    """A cell as it would be typed, whatever type it was stored in."""
    if isinstance(cell, float):
        return "" if np.isnan(cell) else repr(float(cell)).removesuffix(".0")
    return str(cell).strip()


def spread_sample(cells: Cells) -> list[Cell]:
    return list(as_objects(cells[:: max(1, len(cells) // 20)]))


def distinct(cells: Cells) -> tuple[NDArray[np.intp], list[str]]:
    """Return each row's place in a list of the different labels, and that list."""
    if cells.dtype.kind == "S":
        codes, firsts = distinct_rows(cells)
        found = as_objects(cells[firsts])
    else:
        codes, found = pd.factorize(cells, use_na_sentinel=False)
    merged, labels = pd.factorize(np.array([label_of(cell) for cell in found], dtype=object))
    return merged[codes], list(labels)


def distinct_rows(cells: NDArray[np.bytes_]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Number the different byte strings by first appearance, and return where each first stands."""
    words = cells.astype(f"S{-(-cells.itemsize // 8) * 8}").view(np.int64).reshape(len(cells), -1)
    codes = np.zeros(len(cells), dtype=np.intp)
    for word in words.T:
        if np.any(word != word[0]):
            codes = pd.factorize(codes * len(cells) + pd.factorize(word)[0])[0]
    return codes, np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))


def last_written(blank: NDArray[np.bool_]) -> NDArray[np.intp]:
    """For each row, the nearest one at or above it that is not blank."""
    return np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank))))
