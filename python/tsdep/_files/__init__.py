"""Tables of time series, read from files as people save them."""

from tsdep._files.grid import ReadOptions
from tsdep._files.read import read_table
from tsdep._files.table import Table

__all__ = ["ReadOptions", "Table", "read_table"]
