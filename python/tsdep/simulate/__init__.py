"""Simulators of series with long memory. With ``size``, each row of a result is one series.

Examples
--------
>>> from tsdep import simulate
>>> x, y = simulate.arfima(500, d=0.3, size=2, rng=0)  # independent of each other
>>> x.shape
(500,)
"""

from tsdep.simulate._gaussian import arfima, fgn
from tsdep.simulate._volatility import FactorSample, factor_model, stochastic_volatility

__all__ = ["FactorSample", "arfima", "factor_model", "fgn", "stochastic_volatility"]

FactorSample.__module__ = __name__
