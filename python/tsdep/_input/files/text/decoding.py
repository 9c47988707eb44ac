"""Whatever a file's encoding and line ends, it comes out as blocks of whole UTF-8 lines."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import IO

from tsdep._errors import InputError

BLOCK_BYTES = 1 << 21
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_COLOUR_CODE = re.compile(rb"\x1b\[[0-9;]*m")
# Padding, an old end-of-file mark, and the marks that joined files carry along.
_ASCII_DEBRIS = (b"\x00", b"\x1a")
_OTHER_DEBRIS = tuple(mark.encode() for mark in "\ufeff\u200b\u200e\u200f")
_NOT_UTF8 = "the file is not UTF-8: read it as cp1252 (if names look wrong, use --encoding)"


def blocks(stream: IO[bytes], encoding: str | None, notes: list[str]) -> Iterator[bytes]:
    start = stream.read(2000)
    stream.seek(0)
    marked = (name for mark, name in _BYTE_ORDER_MARKS.items() if start.startswith(mark))
    if encoding := encoding or next(marked, None) or _unmarked_utf16(start):
        stream = io.BytesIO(_as_utf8(stream.read(), encoding))
    elif len(re.findall(rb"[\x01-\x08\x0e-\x19]", start)) > 10:
        raise InputError("the file is not a table. Save it as CSV, TSV, xlsx or Parquet.")
    size = BLOCK_BYTES
    while block := _whole_lines(stream, size):
        # Each block has a cost, and another for each column, so large files get large ones.
        last_line = len(block) - block.rfind(b"\n", 0, -1)
        size = max(BLOCK_BYTES, min(stream.tell() // 4, 4 * BLOCK_BYTES), 150 * last_line)
        size = min(size, 32 * BLOCK_BYTES)
        yield _cleaned(block, notes)


def _whole_lines(stream: IO[bytes], size: int) -> bytes:
    """The end is found first, which saves copying the block to add its last line."""
    start = stream.tell()
    stream.seek(start + size)
    size += len(stream.readline())
    stream.seek(start)
    return stream.read(size)


def _as_utf8(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except LookupError:
        raise InputError(
            f"--encoding {encoding} is not an encoding. Try utf-8, cp1252, cp1251 or gbk."
        ) from None
    except UnicodeError:
        raise InputError(
            f"the file is not valid {encoding}. Name its encoding with --encoding."
        ) from None


def _unmarked_utf16(start: bytes) -> str | None:
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return encoding
    return None


def _cleaned(block: bytes, notes: list[str]) -> bytes:
    if not block.isascii():
        block = _with_strays_as_cp1252(block, notes)
        for mark in _OTHER_DEBRIS:
            block = block.replace(mark, b"")
    for mark in _ASCII_DEBRIS:
        if mark in block:
            block = block.replace(mark, b"")
    if b"\x1b" in block:
        block = _COLOUR_CODE.sub(b"", block)
    if b"\r" in block:
        block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return block if block.endswith(b"\n") else block + b"\n"


def _with_strays_as_cp1252(block: bytes, notes: list[str]) -> bytes:
    """Digits are the same in every code page, so a wrong guess can only garble a name."""
    try:
        block.decode()
    except UnicodeDecodeError:
        notes += [] if _NOT_UTF8 in notes else [_NOT_UTF8]
        return _STRAY_BYTE.sub(
            lambda byte: bytes([ord(byte[0]) & 0xFF]).decode("cp1252", "replace"),
            block.decode("utf-8", "surrogateescape"),
        ).encode()
    return block
