"""Tables of time series, read from files as people save them."""

from tsdep._input.files.grid import ReadOptions
from tsdep._input.files.read import read_table
from tsdep._input.files.table import Table

__all__ = ["ReadOptions", "Table", "read_table"]
