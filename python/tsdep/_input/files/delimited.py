"""From the bytes of a text file to its cells: the encoding and the separator."""

import codecs
import csv
import re
from collections.abc import Iterator
from itertools import pairwise

from tsdep._errors import InputError
from tsdep._input.files.dates import take_apart
from tsdep._input.files.grid import Grid, ReadOptions
from tsdep._input.files.numerals import spell

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SEPARATORS = ("\t", ";", "|", ",")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Colour codes, padding, an old end-of-file mark, and the marks that joined files carry along.
_DEBRIS = re.compile("\x1b\\[[0-9;]*m|[\x00\x1a\ufeff\u200b\u200e\u200f]")
# A code fence, or the rule under the header of a Markdown or database table.
_DECORATION = re.compile(r"\s*(```.*|[-=+|: ]*[-=]{3}[-=+|: ]*[|+ ][-=+|: ]*)\s*")


def read_delimited(data: bytes, options: ReadOptions) -> Grid:
    notes: list[str] = []
    text = _DEBRIS.sub("", _decode(data, options.encoding, notes))
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    for k in {*range(len(lines))[:5], *range(len(lines))[-5:]}:
        if _DECORATION.fullmatch(lines[k][:2000]):
            lines[k] = ""
    separator = options.separator
    if declared := re.fullmatch(r'"?sep=(.)"?\W*', lines[0], re.IGNORECASE):
        separator, lines[0] = separator or declared[1], ""
    grid = Grid([], [], separator or _detect_separator(lines), notes)
    try:
        for line, row in _split(lines, grid.separator or ","):
            grid.lines.append(line)
            grid.rows.append(row)
    except csv.Error:
        raise _open_quote(grid.lines[-1] + 1 if grid.lines else 1) from None
    return grid


def _decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    marked = (name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark))
    encoding = encoding or next(marked, None) or _unmarked_utf16(data[:2000])
    if encoding:
        try:
            return data.decode(encoding)
        except LookupError:
            raise InputError(
                f"--encoding {encoding} is not an encoding. Try utf-8, cp1252, cp1251 or gbk."
            ) from None
        except UnicodeError:
            raise InputError(
                f"the file is not valid {encoding}. Name its encoding with --encoding."
            ) from None
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", data[:2000])) > 10:
        raise InputError("the file is not a table. Save it as CSV, TSV, xlsx or Parquet.")
    # Digits are the same in every code page, so a wrong guess can only garble a name.
    text, strays = _STRAY_BYTE.subn(
        lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"),
        data.decode("utf-8", "surrogateescape"),
    )
    if strays:
        notes.append(
            "the file is not UTF-8: read it as cp1252 (if names look wrong, use --encoding)"
        )
    return text


def _unmarked_utf16(start: bytes) -> str | None:
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return encoding
    return None


def _split(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each row with the number of its first line."""
    if separator == " ":
        lines = [line.replace("\t", " ").strip().removeprefix("# ") for line in lines]
    ended = (line + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
    start = 1
    for row in reader:
        # A quote left open swallows the rows below it, separators and all.
        if reader.line_num > start and _swallowed_rows(row, separator):
            raise _open_quote(start)
        yield start, row
        start = reader.line_num + 1


def _swallowed_rows(row: list[str], separator: str) -> bool:
    inner = (line.split(separator) for cell in row for line in cell.split("\n")[1:])
    return any(len(cells) >= len(row) and any(map(spell, cells)) for cells in inner)


def _open_quote(line: int) -> InputError:
    return InputError(f'a quote (") on line {line} is never closed. Close it or remove it.')


def _detect_separator(lines: list[str]) -> str:
    """Take the separator that cuts the lines into the largest share of numbers and dates."""
    filled = [line for line in lines if line.strip()]
    sample = filled[len(filled) // 3 :][:20]
    shares = {mark: _share_of_values(sample, mark) for mark in _SEPARATORS}
    best = max(shares, key=shares.__getitem__)
    # A lone column of 12,5 has commas, but none in its header.
    lone = all(map(spell, sample)) and any(
        not spell(line) and best not in line and spell(below)
        for line, below in pairwise(filled[:50])
    )
    if lone:
        return ";" if best == "," and shares[best] else "\t"
    spaced = _share_of_values(sample, " ")
    if spaced > shares[best] and (spaced == 1 or shares[best] == 0):
        return " "
    return best if shares[best] else next((m for m in _SEPARATORS if m in "".join(sample)), ",")


def _share_of_values(sample: list[str], separator: str) -> float:
    try:
        rows = [row for _, row in _split(sample, separator)]
    except (csv.Error, InputError):
        rows = [line.split(separator) for line in sample]
    if 2 * sum(len(row) > 1 for row in rows) <= len(rows):
        return 0.0
    cells = [cell for row in rows for cell in row[:50] if cell.strip()]
    return sum(bool(spell(cell) or take_apart(cell)) for cell in cells) / max(1, len(cells))
