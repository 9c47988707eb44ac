"""Simulation of long-memory stochastic volatility, alone and in a factor model."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
from tsdep._options import Floats, Rng, seed_from
from tsdep._output.result import Result
from tsdep._output.summary import Summary
from tsdep.simulate._gaussian import length, rows, unbatched
from tsdep.simulate._models import Volatility, checked_factor_model, component


@dataclass(frozen=True, eq=False)
class FactorSample(Result):
    """The result of ``factor_model``. Each array has the shape ``(n,)``, or ``(size, n)``.

    Attributes
    ----------
    y : numpy.ndarray
        beta times the factor, plus an error.
    x : numpy.ndarray
        The factor, plus another error.
    factor : numpy.ndarray
        The factor, which real data would not show.

    Examples
    --------
    >>> from tsdep import simulate
    >>> sample = simulate.factor_model(100, size=2, rng=0)
    >>> sample.y.shape, sample.factor.shape
    ((2, 100), (2, 100))
    """

    y: Floats
    x: Floats
    factor: Floats

    def __post_init__(self) -> None:
        """The arrays stay writable, like those of the other simulators."""

    def _summary(self) -> Summary:
        facts = [("fields", "y, x, factor"), ("shape of each", str(self.y.shape))]
        return Summary("Sample from a factor model", facts=facts)


@documented
def stochastic_volatility(
    n: int,
    *,
    d: float = 0.4,
    volatility: Volatility = None,
    size: int | None = None,
    rng: Rng = None,
) -> Floats:
    """Draw returns whose volatility has long memory.

    They are ``e[t] volatility(z[t])``. The shocks e are independent and standard normal, and the
    driver z is an independent Gaussian ARFIMA(0, d, 0) with variance 1.

    Parameters
    ----------
    $argument.length
    d : float, default 0.4
        The memory of the driver, between -1/2 and 1/2.
    $argument.volatility
    $argument.batch

    Returns
    -------
    $field.batch

    Raises
    ------
    $warning.simulation

    References
    ----------
    $paper.goncalves_robinson

    Examples
    --------
    The returns have no memory, but their log squares do:

    >>> import numpy as np
    >>> import tsdep
    >>> returns = tsdep.simulate.stochastic_volatility(20_000, d=0.4, rng=0)
    >>> round(tsdep.local_whittle(returns).d, 2)
    0.02
    >>> round(tsdep.local_whittle(np.log(returns**2), noise=True).d, 2)
    0.46
    """
    model = component("", d, volatility)
    batch = _core.simulate_stochastic_volatility(length(n), model, rows(size), seed_from(rng))
    return unbatched(batch, size)


@documented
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
    """Draw two series of returns that share a factor with stochastic volatility.

    y is beta times the factor plus an error, and x is the factor plus another error. The factor and
    both errors are as in ``stochastic_volatility``, with independent drivers.

    Parameters
    ----------
    $argument.length
    beta : float, default 1.0
        The loading of y on the factor.
    d : float, default 0.4
        The memory of the driver of the factor's volatility, between -1/2 and 1/2.
    $argument.volatility
    $argument.errors
    $argument.batch

    Returns
    -------
    FactorSample
        y, x and the factor.

    Raises
    ------
    $warning.simulation

    See Also
    --------
    tsdep.nbls : Estimates beta from y and x.

    References
    ----------
    $paper.goncalves_robinson

    Examples
    --------
    $example.factor
    >>> print((sample.y - 1.5 * sample.factor).std().round(1))  # that of the error of y
    1.0
    """
    model = checked_factor_model(
        beta, (d, volatility), (x_d, x_volatility), (y_d, y_volatility), shock_correlation
    )
    batches = _core.simulate_factor_model(length(n), model, rows(size), seed_from(rng))
    return FactorSample(*(unbatched(batch, size) for batch in batches))
