"""Split lines into cells, one row at a time."""

import csv
import re
from collections.abc import Iterator
from contextlib import contextmanager

from tsdep._errors import InputError
from tsdep._input.files.numerals import is_missing, is_value

# A code fence, or the rule under the header of a Markdown or database table.
_DECORATION = re.compile(r"\s*(```.*|(?=.*[-=]{3}.*[|+ ])[-=+|: ]*)\s*")


def split_rows(lines: list[str], separator: str) -> tuple[list[tuple[int, list[str]]], int]:
    """Return each row with the position of its first line, and how many lines they took.

    The lines left over are those of a row whose quoted field has not ended.
    """
    rows: list[tuple[int, list[str]]] = []
    start, ran_out = 0, False

    def feed() -> Iterator[str]:
        nonlocal ran_out
        for k, line in enumerate(lines):
            yield (_row_start(line, separator) if k == start else line) + "\n"
        ran_out = True

    with _any_field_size():
        reader = csv.reader(feed(), delimiter=separator, skipinitialspace=True)
        for row in reader:
            if ran_out:
                break
            if reader.line_num > start + 1 and _swallowed(
                lines[start : reader.line_num], separator
            ):
                break
            rows.append((start, row))
            start = reader.line_num
    return rows, start


def open_quote(line: int) -> InputError:
    return InputError(f'a quote (") on line {line} is never closed. Close it or remove it.')


@contextmanager
def _any_field_size() -> Iterator[None]:
    before = csv.field_size_limit(2**31 - 1)
    try:
        yield
    finally:
        csv.field_size_limit(before)


def _row_start(line: str, separator: str) -> str:
    if len(line) < 2000 and ("--" in line or "==" in line or "`" in line) and _is_rule(line):
        return ""
    if separator == " ":
        line = line.replace("\t", " ").strip()
    if not line.startswith("#"):
        return line
    line = line.replace('"', "") if line.count('"') % 2 else line  # prose opens no field
    if separator == " " and not is_missing(line.split()[0]):
        first, _, rest = line[1:].strip().partition(" ")
        return '"# {}" {}'.format(first.replace('"', ""), rest).rstrip()
    return line


def _is_rule(line: str) -> bool:
    return bool(_DECORATION.fullmatch(line))


def _swallowed(lines: list[str], separator: str) -> bool:
    """Whether a field of several lines is a stray quote that ran on to the next one."""
    try:
        ended = (line + "\n" for line in [*lines[:-1], lines[-1].rstrip()])
        row = next(csv.reader(ended, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    values = [k for k, cell in enumerate(row) if is_value(cell)]
    alone = [line.split(None if separator == " " else separator) for line in lines]
    return bool(values) and all(
        len(cells) == len(row) and all(is_value(cells[k].strip('"')) for k in values)
        for cells in alone
    )
