"""Read a text file into a grid: both ends row by row, and the plain rows between them in bulk."""

import re
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import chain
from typing import IO, NamedTuple

import numpy as np

from tsdep import _core
from tsdep._input.files.grid import Grid, ReadOptions, Run
from tsdep._input.files.numerals import is_value
from tsdep._input.files.text.bulk import Block, BulkParser
from tsdep._input.files.text.decoding import blocks
from tsdep._input.files.text.rows import open_quote, split_rows
from tsdep._input.files.text.separator import detect_separator

# Less text than this is not worth a call to pandas. The ends are at least this long, too.
LEAST_BULK_BYTES = 1 << 14
_HEAD_LINES, _TAIL_LINES = 8, 3
_SAMPLED_BYTES, _SAMPLED_LINES = 1 << 18, 12
_MOST_THREADS = 4


def read_delimited(stream: IO[bytes], options: ReadOptions) -> Grid:
    notes: list[str] = []
    rest = blocks(stream, options.encoding, notes)
    first = next(rest, b"\n")
    while _after_lines(first, 0, _SAMPLED_LINES) == len(first) and (more := next(rest, None)):
        first += more
    separator = options.separator
    if declared := re.match(rb'"?sep=(.)"?[^\w\n]*(?=\n)', first, re.IGNORECASE):
        separator, first = separator or declared[1].decode(), first[declared.end() :]
    sample = first[: _after_lines(first, _SAMPLED_BYTES, _SAMPLED_LINES)].decode()
    grid = Grid([], [], separator or detect_separator(sample), notes)
    reader = _Reader(grid, options)
    head = _after_lines(first, LEAST_BULK_BYTES, _HEAD_LINES)
    reader.by_row(first[:head])
    body = _with_tail_apart(chain([first[head:]], rest))
    del first
    reader.with_threads(body, min(_core.get_num_threads(), _MOST_THREADS))
    reader.finish()
    return grid


def _after_lines(block: bytes, size: int, lines: int) -> int:
    """The first start of a line that has this many bytes and lines before it, or the end."""
    end = 0
    for _ in range(lines):
        end = block.find(b"\n", end) + 1 or len(block)
    return max(end, block.find(b"\n", size) + 1 or len(block))


def _before_lines(block: bytes, size: int, lines: int) -> int:
    start = len(block)
    for _ in range(lines):
        start = block.rfind(b"\n", 0, max(0, start - 1)) + 1
    return min(start, block.rfind(b"\n", 0, max(0, len(block) - size)) + 1)


def _with_tail_apart(pieces: Iterator[bytes]) -> Iterator[tuple[bytes, bool]]:
    """Yield each piece, and whether it is the file's last few lines."""
    piece = next(pieces)
    for following in pieces:
        yield piece, False
        piece = following
    tail = _before_lines(piece, LEAST_BULK_BYTES // 4, _TAIL_LINES)
    yield piece[:tail], False
    yield piece[tail:], True


class _Attempt(NamedTuple):
    parser: BulkParser
    block: Future[Block | None]


class _Reader:
    """Takes a file's text piece by piece, each of whole lines."""

    def __init__(self, grid: Grid, options: ReadOptions) -> None:
        self._grid = grid
        self._options = options
        self._separator = grid.separator or ","
        self._next_line = 1
        self._unfinished: list[str] = []  # the lines of a row whose quoted field goes on
        self._parser: BulkParser | None = None
        self._numeric_header = b""

    def by_row(self, piece: bytes) -> None:
        lines = piece.decode().split("\n")[:-1]
        if (
            self._next_line == 1
            and lines
            and any(map(is_value, lines[0].split(self._separator)[:3]))
        ):
            self._numeric_header = f"\n{lines[0]}\n".encode()
        first = self._next_line - len(self._unfinished)
        self._next_line += len(lines)
        self._unfinished += lines
        if len(self._unfinished) > len(lines) and b'"' not in piece:
            return
        self._unfinished = self._unfinished[self._add_rows(self._unfinished, first) :]

    def with_threads(self, pieces: Iterator[tuple[bytes, bool]], threads: int) -> None:
        """Parse some pieces ahead, in the hope that nothing unusual comes before them."""
        ahead: deque[tuple[bytes, _Attempt | None]] = deque()
        with ThreadPoolExecutor(threads) as pool:
            for piece, is_tail in pieces:
                while len(ahead) > (0 if is_tail or threads == 1 else threads):
                    self.in_bulk(*ahead.popleft())
                if is_tail:
                    self.by_row(piece)
                elif (
                    threads > 1
                    and len(piece) >= LEAST_BULK_BYTES
                    and (parser := self._current_parser())
                ):
                    ahead.append((piece, _Attempt(parser, pool.submit(parser.parse, piece))))
                else:
                    ahead.append((piece, None))

    def in_bulk(self, piece: bytes, attempt: _Attempt | None = None) -> None:
        """Halve a piece that pandas cannot take, so that little of it is read row by row."""
        if len(piece) >= LEAST_BULK_BYTES and self._try_bulk(piece, attempt):
            return
        middle = piece.rfind(b"\n", 0, len(piece) // 2) + 1
        if len(piece) < 2 * LEAST_BULK_BYTES or middle == 0 or self._is_hopeless(piece):
            self.by_row(piece)
        else:
            self.in_bulk(piece[:middle])
            self.in_bulk(piece[middle:])

    def finish(self) -> None:
        if self._unfinished:
            raise open_quote(self._next_line - len(self._unfinished))

    def _add_rows(self, lines: list[str], first: int) -> int:
        rows, used = split_rows(lines, self._separator)
        self._grid.lines += [first + k for k, _ in rows]
        self._grid.rows += [row for _, row in rows]
        return used

    def _is_hopeless(self, piece: bytes) -> bool:
        return bool(self._unfinished) and b'"' not in piece

    def _current_parser(self) -> BulkParser | None:
        """Set up again below a table of another width."""
        rows = [row for row in self._grid.rows[-40:] if row and not row[0].startswith("#")]
        if not rows or (self._parser and self._parser.width in map(len, rows[-5:])):
            return self._parser
        parser = BulkParser(rows, self._separator, self._options)
        if not self._grid.runs or parser.decimal == self._grid.decimal:
            self._parser, self._grid.decimal = parser, parser.decimal
        return self._parser

    def _try_bulk(self, piece: bytes, attempt: _Attempt | None) -> bool:
        if self._unfinished or (self._numeric_header and self._numeric_header in b"\n" + piece):
            return False
        if (parser := self._current_parser()) is None:
            return False
        block = (
            attempt.block.result() if attempt and attempt.parser is parser else parser.parse(piece)
        )
        if block is None:
            return False
        count = len(block.unusual)
        lines = self._next_line + np.arange(count, dtype=np.int64)
        columns = block.columns
        if block.unusual.any():
            texts = piece.split(b"\n")
            for k in np.flatnonzero(block.unusual):
                self._add_rows([texts[k].decode()], int(lines[k]))
            plain = np.flatnonzero(~block.unusual)
            lines, columns = lines[plain], [cells[plain] for cells in columns]
        if len(lines):
            self._grid.runs.append(Run(lines, columns))
        self._next_line += count
        return True
