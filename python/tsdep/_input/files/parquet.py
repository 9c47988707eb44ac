"""A Parquet file, or a folder of them as Spark and Dask write."""

import os
import re
from pathlib import Path
from typing import IO, Any

import numpy as np
import pandas as pd

from tsdep._errors import InputError
from tsdep._input.files.grid import Body, unnamed
from tsdep._input.files.readers import reading
from tsdep._input.time.stored import cells_of

_SUFFIXES = (".parquet", ".parq", ".pq")


def read_parquet(stream: IO[bytes]) -> Body:
    with reading("a Parquet file", "pyarrow"):
        import pyarrow.parquet

        frame = pyarrow.parquet.ParquetFile(stream).read().to_pandas()
    return _body(frame)


def parquet_parts(folder: Path) -> list[Path]:
    """In the order of their numbers, in which part-2 comes before part-10."""
    parts = []
    for parent, folders, files in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(("_", "."))]
        visible = (name for name in files if not name.startswith(("_", ".")))
        parts += [Path(parent, name) for name in visible if name.lower().endswith(_SUFFIXES)]
    return sorted(parts, key=lambda path: re.sub(r"\d+", lambda n: n[0].zfill(20), str(path)))


def read_parquet_folder(folder: Path, parts: list[Path]) -> Body:
    with reading("a folder of Parquet files", "pyarrow"):
        import pyarrow.dataset

        dataset = pyarrow.dataset.dataset(
            [str(part) for part in parts], partitioning="hive", partition_base_dir=str(folder)
        )
        schemas = [fragment.physical_schema for fragment in dataset.get_fragments()]
        for part, schema in zip(parts, schemas, strict=True):
            if set(schema.names) != set(schemas[0].names):
                raise InputError(
                    f"{str(parts[0])!r} and {str(part)!r} have different columns, so the folder is "
                    "not one table. Name one file."
                )
        # A column that is empty in the first part has no type there.
        schema = pyarrow.unify_schemas([dataset.schema, *schemas], promote_options="permissive")
        frame = dataset.replace_schema(schema).to_table().to_pandas()
    body = _body(frame)
    if len(parts) > 1:
        body.notes.append(f"read the {len(parts)} Parquet files of the folder as one table")
    return body


def _body(frame: pd.DataFrame) -> Body:
    if frame.empty:
        raise InputError("the file has no rows of numbers.")
    levels = [_spoken(name) for name in frame.index.names]
    stored = [cells_of(frame.index.get_level_values(k)) for k in range(len(levels))]
    names = [_spoken(name) for name in frame.columns]
    columns = [cells_of(column) for _, column in frame.items()]
    index: int | None = 0
    if any(levels) or not pd.api.types.is_integer_dtype(frame.index):
        names, columns = levels + names, stored + columns
    elif frame.index.min() >= 1000:  # It may hold years. Put last, it shifts no column's number.
        index, names, columns = len(names), [*names, ""], columns + stored
    else:
        index = None
    body = Body(names, columns, np.arange(1, len(frame) + 1, dtype=np.int64), index=index)
    body.names = [name or unnamed(k) for k, name in enumerate(names)]
    if frame.columns.nlevels > 1:
        before = [""] * (len(levels) if index == 0 else 0)
        rows = zip(*frame.columns, strict=True)
        body.other_names = [[*before, *map(str, row)] for row in rows]
    return body


def _spoken(name: Any) -> str:
    if isinstance(name, tuple):
        return " ".join(map(str, name)).strip()
    return "" if name is None or name == "__null_dask_index__" else str(name)
