"""Simulation of long-memory stochastic volatility, alone and in a factor model."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._options import Floats, Rng, seed_from
from tsdep._output.result import Result
from tsdep._output.summary import Summary
from tsdep.simulate._gaussian import length, rows, unbatched
from tsdep.simulate._models import Volatility, checked_factor_model, component


@dataclass(frozen=True, eq=False)
class FactorSample(Result):
    """Two observed series and the factor behind them, each of shape (n,) or (size, n)."""

    y: Floats
    x: Floats
    factor: Floats

    def __post_init__(self) -> None:
        """The arrays stay writable, like those of the other simulators."""

    def _summary(self) -> Summary:
        facts = [("fields", "y, x, factor"), ("shape of each", str(self.y.shape))]
        return Summary("Sample from a factor model", facts=facts)


def stochastic_volatility(
    n: int,
    *,
    d: float = 0.4,
    volatility: Volatility = None,
    size: int | None = None,
    rng: Rng = None,
) -> Floats:
    """e_t volatility(z_t), of shape (n,) or (size, n).

    e is iid standard normal, and z is an independent Gaussian ARFIMA(0, d, 0) with variance 1.
    `volatility` is any function, or a constant. The default is exp(k z) with k^2 = log(2) / 2,
    which gives the series the variance 2.
    """
    model = component("", d, volatility)
    batch = _core.simulate_stochastic_volatility(length(n), model, rows(size), seed_from(rng))
    return unbatched(batch, size)


def factor_model(
    n: int,
    *,
    beta: float = 1.0,
    d: float = 0.4,
    volatility: Volatility = None,
    x_d: float = 0.0,
    x_volatility: Volatility = 1.0,
    y_d: float = 0.0,
    y_volatility: Volatility = 1.0,
    shock_correlation: ArrayLike | None = None,
    size: int | None = None,
    rng: Rng = None,
) -> FactorSample:
    """y = beta factor + (error of y) and x = factor + (error of x).

    The factor and the two errors are as in `stochastic_volatility`, with independent drivers:
    `d` and `volatility` describe the factor, and their `x_` and `y_` twins the errors.
    `shock_correlation` is the 3 by 3 correlation matrix of the shocks e of the factor, the error
    of x and the error of y; by default they are independent.
    """
    model = checked_factor_model(
        beta, (d, volatility), (x_d, x_volatility), (y_d, y_volatility), shock_correlation
    )
    batches = _core.simulate_factor_model(length(n), model, rows(size), seed_from(rng))
    return FactorSample(*(unbatched(batch, size) for batch in batches))
