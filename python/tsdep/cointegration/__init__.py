"""Fractional cointegration: a common factor with more memory than what it leaves unexplained."""

from tsdep.cointegration._rank import CointegrationRank, rank
from tsdep.cointegration._test import CointegrationTest, test
from tsdep.cointegration._theory import ErrorMemory, error_memory

__all__ = ["CointegrationRank", "CointegrationTest", "ErrorMemory", "error_memory", "rank", "test"]

for _result in (CointegrationRank, CointegrationTest, ErrorMemory):
    _result.__module__ = __name__
