"""Fractional cointegration: a common factor with more memory than what it leaves unexplained.

``test`` asks whether there is any, and ``rank`` counts the relations. ``tsdep.nbls`` estimates
their slope, and ``error_memory`` says from theory how well it does so.

Examples
--------
>>> from tsdep import cointegration, simulate
>>> returns = simulate.factor_model(20_000, rng=0)
>>> cointegration.test(returns.y, returns.x, power=2).rejects
True
"""

from tsdep.cointegration._rank import CointegrationRank, rank
from tsdep.cointegration._test import CointegrationTest, test
from tsdep.cointegration._theory import ErrorMemory, error_memory

__all__ = ["CointegrationRank", "CointegrationTest", "ErrorMemory", "error_memory", "rank", "test"]

for _result in (CointegrationRank, CointegrationTest, ErrorMemory):
    _result.__module__ = __name__
