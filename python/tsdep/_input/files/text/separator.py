"""Tell the separator from the start of a file."""

import re
from itertools import pairwise

from tsdep._input.files.numerals import is_value, spell
from tsdep._input.files.text.rows import split_rows

_SEPARATORS = ("\t", ";", "|", ",")
_QUOTED = re.compile(r'(?<![^\n\t;|, ])"(?:[^"]|"")*+(?:"(?![^\n\t;|, ])|\Z)')
_CELLS_SAMPLED = 30


def detect_separator(text: str) -> str:
    """Take the separator that cuts the lines into the largest share of numbers and dates."""
    if '"' in text:  # The lines inside a field are prose.
        text = _QUOTED.sub(lambda field: "x" if _is_prose(field[0]) else field[0], text)
    filled = [line for line in text.split("\n") if line.strip()]
    rows = [line for line in filled if not line.startswith("# ")] or filled
    sample = [line[:1000] for line in rows[len(rows) // 3 :][:20]]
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


def _is_prose(field: str) -> bool:
    return ("\n" in field or len(field) > 100) and (field.endswith('"') or len(field) > 50_000)


def _share_of_values(sample: list[str], separator: str) -> float:
    found, used = split_rows(sample, separator)
    rows = [row for _, row in found] + [line.split(separator) for line in sample[used:]]
    if 2 * sum(len(row) > 1 for row in rows) <= len(rows):
        return 0.0
    cells = [cell for row in rows for cell in row[:_CELLS_SAMPLED] if cell.strip()]
    return sum(map(is_value, cells)) / max(1, len(cells))
