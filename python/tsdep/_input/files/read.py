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
from tsdep._input.files.choose import Candidate, candidate, choose_sheet, choose_table
from tsdep._input.files.grid import Body, ReadOptions, list_some
from tsdep._input.files.parquet import parquet_parts, read_parquet, read_parquet_folder
from tsdep._input.files.table import Table
from tsdep._input.files.text.delimited import read_delimited
from tsdep._input.files.workbook import read_sheets

MAX_BYTES = 2**30
_ZIP = b"PK\x03\x04"
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


def read_table(path: str, options: ReadOptions, wanted: Sequence[str] | None = ()) -> Table:
    """Read ``path``, or standard input for ``"-"``.

    The ``wanted`` columns help to choose a sheet, a table and a layout. ``None`` wants them all.
    """
    try:
        chosen = _read(path, options, wanted)
    except OSError as error:
        raise InputError(f"cannot read {path!r}: {error.strerror}.") from None
    return Table(chosen.body, chosen.options)


def _read(path: str, options: ReadOptions, wanted: Sequence[str] | None) -> Candidate:
    if path == "-":
        if sys.stdin.isatty():
            raise InputError("'-' reads standard input, but nothing is piped in. Name a file.")
        return _read_stream(io.BytesIO(_read_within_limit(sys.stdin.buffer)), options, wanted)
    file = Path(path).expanduser()
    if file.is_dir():
        if not (parts := parquet_parts(file)):
            raise InputError(f"cannot read {path!r}: it is a folder with no Parquet file in it.")
        _require_within_limit(sum(part.stat().st_size for part in parts))
        _refuse_sheet(options)
        return _from_parquet(read_parquet_folder(file, parts), options, wanted)
    _require_within_limit(file.stat().st_size)
    with file.open("rb") as stream:
        whole = stream if file.is_file() else io.BytesIO(_read_within_limit(stream))
        return _read_stream(whole, options, wanted)


def _read_stream(
    stream: IO[bytes], options: ReadOptions, wanted: Sequence[str] | None
) -> Candidate:
    if (unpacked := _unpack(stream)) is not None:
        stream = io.BytesIO(unpacked)
    start = _start_of(stream)
    if start.startswith(_OLD_WORKBOOK):
        raise InputError(
            "the file is an old .xls workbook, or has a password. Save it as plain xlsx or CSV."
        )
    if start.startswith(_ZIP):
        return choose_sheet(read_sheets(stream, options.sheet), options, wanted)
    _refuse_sheet(options)
    if start.startswith(b"PAR1") and b"\x00" in start:
        return _from_parquet(read_parquet(stream), options, wanted)
    return choose_table(read_delimited(stream, options), options, wanted)


def _start_of(stream: IO[bytes]) -> bytes:
    stream.seek(0)
    start = stream.read(4096)
    stream.seek(0)
    return start


def _refuse_sheet(options: ReadOptions) -> None:
    if options.sheet is not None:
        raise InputError("--sheet is for xlsx workbooks, and the file is not one.")


def _from_parquet(body: Body, options: ReadOptions, wanted: Sequence[str] | None) -> Candidate:
    if options.table not in (None, 1):
        raise InputError(f"there is no --table {options.table}: Parquet holds one table.")
    return candidate(body, options, wanted)


def _require_within_limit(size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"the file holds more than {MAX_BYTES >> 20} MiB, the limit of the command line. "
            "Keep only the columns you need, or load it in Python and call tsdep there."
        )


def _read_within_limit(stream: IO[bytes] | io.BufferedIOBase) -> bytes:
    data = io.BytesIO()
    while block := stream.read(1 << 22):
        data.write(block)
        _require_within_limit(data.tell())
    return data.getvalue()


def _unpack(packed: IO[bytes]) -> bytes | None:
    data = _start_of(packed)
    try:
        if data.startswith(b"\x1f\x8b"):
            return _read_within_limit(gzip.GzipFile(fileobj=packed))
        if data.startswith(b"BZh") and data[4:10] == b"1AY&SY":
            return _read_within_limit(bz2.BZ2File(packed))
        if data.startswith(b"\xfd7zXZ"):
            return _read_within_limit(lzma.LZMAFile(packed))
        if data.startswith(_ZIP):
            return _unzip(zipfile.ZipFile(packed))
    except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError) as e:
        raise InputError(f"the file is damaged or incomplete ({e}). Save it again.") from None
    return None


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
