"""Open a file or standard input, and tell its format from its content."""

import bz2
import gzip
import io
import lzma
import sys
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import IO

from tsdep._errors import InputError
from tsdep._input.files.binary import read_parquet, read_workbook
from tsdep._input.files.delimited import read_delimited
from tsdep._input.files.grid import ReadOptions, list_some
from tsdep._input.files.layout import cut_table
from tsdep._input.files.table import Table

MAX_BYTES = 2**30
_ZIP = b"PK\x03\x04"
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


def read_table(path: str, options: ReadOptions, wanted: Sequence[str] = ()) -> Table:
    """Read ``path``, or standard input for ``"-"``. ``wanted`` columns help to choose a sheet."""
    data = _unpack(_load(path))
    if data.startswith(_OLD_WORKBOOK):
        raise InputError(
            "the file is an old .xls workbook, or has a password. Save it as plain xlsx or CSV."
        )
    if data.startswith(_ZIP):
        return Table(read_workbook(data, options, wanted), options)
    if options.sheet is not None:
        raise InputError("--sheet is for xlsx workbooks, and the file is not one.")
    if data.startswith(b"PAR1") and b"\x00" in data:
        return Table(read_parquet(data), options)
    return Table(cut_table(read_delimited(data, options), options), options)


def _load(path: str) -> bytes:
    if path == "-":
        if sys.stdin.isatty():
            raise InputError("'-' reads standard input, but nothing is piped in. Name a file.")
        return _read_within_limit(sys.stdin.buffer)
    try:
        file = Path(path).expanduser()
        _require_within_limit(file.stat().st_size)
        with file.open("rb") as stream:
            return _read_within_limit(stream)
    except OSError as error:
        raise InputError(f"cannot read {path!r}: {error.strerror}.") from None


def _require_within_limit(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"the file holds more than {MAX_BYTES >> 20} MiB, the limit of the command line. "
            "Keep only the columns you need, or load it in Python and call tsdep there."
        )


def _read_within_limit(stream: IO[bytes] | io.BufferedIOBase) -> bytes:
    data = bytearray()
    while block := stream.read(1 << 24):
        data += block
        _require_within_limit(len(data))
    return bytes(data)


def _unpack(data: bytes) -> bytes:
    packed = io.BytesIO(data)
    try:
        if data.startswith(b"\x1f\x8b"):
            return _read_within_limit(gzip.GzipFile(fileobj=packed))
        if data.startswith(b"BZh") and data[4:10] == b"1AY&SY":
            return _read_within_limit(bz2.BZ2File(packed))
        if data.startswith(b"\xfd7zXZ"):
            return _read_within_limit(lzma.LZMAFile(packed))
        if data.startswith(_ZIP):
            return _unzip(zipfile.ZipFile(packed)) or data
    except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError) as e:
        raise InputError(f"the file is damaged or incomplete ({e}). Save it again.") from None
    return data


def _unzip(archive: zipfile.ZipFile) -> bytes | None:
    """Return the one file of an archive, or ``None`` for a workbook, which is a zip file too."""
    _require_within_limit(sum(member.file_size for member in archive.infolist()))
    names = [n for n in archive.namelist() if not n.endswith("/") and not n.startswith("__MACOSX")]
    if "[Content_Types].xml" in names:
        return None
    if "mimetype" in names:
        raise InputError("the file is an OpenDocument file. Save it as xlsx or CSV.")
    if len(names) != 1:
        raise InputError(f"the archive holds {list_some(names)}. Unpack it and name one file.")
    return archive.read(names[0])
