"""What theory says about narrow-band least squares in a given factor model."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
from tsdep._errors import InputError
from tsdep._options import real_number, whole_number
from tsdep._output.result import Result
from tsdep._output.summary import Summary
from tsdep.simulate._models import Volatility, checked_factor_model


@dataclass(frozen=True, eq=False)
class ErrorMemory(Result):
    """The result of ``error_memory``. Equation numbers are those of its paper.

    Attributes
    ----------
    power : int
        The power p that was used.
    least_power : int
        The least p over 1 that meets the conditions (3.7) and (3.8).
    d : float
        The memory of ``x^p``.
    d_star : float
        The largest of the sources, (4.10).
    d_u : float
        The memory of the error ``y^p - theta x^p``: ``d_star``, or 0 where that is negative.
    rate : float
        ``d - d_u``. With m frequencies, the estimate's error is of the order ``(m / n)^rate``.
    rate_attained : bool
        False where ``d_star`` is exactly 0: then only every smaller exponent holds.
    sources : dict of str to float
        The memory that the factor, each error and their products give that error, (4.5) to (4.9).
        A source that is absent has minus infinity.

    Examples
    --------
    >>> import numpy as np
    >>> from tsdep import cointegration
    >>> theory = cointegration.error_memory(d=0.4, x_d=0.1, x_volatility=np.exp)
    >>> max(theory.sources, key=theory.sources.get)
    'x_error'
    """

    power: int
    least_power: int
    d: float
    d_star: float
    d_u: float
    rate: float
    rate_attained: bool
    sources: dict[str, float]

    def _summary(self) -> Summary:
        p = self.power
        memory = f"memory {self.d_u:.4g}" if self.d_u > 0 else "no long memory"
        finding = (
            f"x^{p} has memory {self.d:.4g}, and the error y^{p} - theta x^{p} has {memory}. "
            f"The estimate's error shrinks {'as' if self.rate_attained else 'almost as'} "
            f"(m/n)^{self.rate:.4g}."
        )
        table = [["source", "memory"]]
        table += [[name.replace("_", " "), _shown(d)] for name, d in self.sources.items()]
        facts = [("d*", _shown(self.d_star)), ("least valid power", str(self.least_power))]
        return Summary("Memory of the cointegrating error", [finding], facts, table)


def _shown(memory: float) -> str:
    return f"{memory:.4g}" if math.isfinite(memory) else "absent"


@documented
def error_memory(
    *,
    beta: float = 1.0,
    d: float = 0.4,
    volatility: Volatility = None,
    x_d: float = 0.0,
    x_volatility: Volatility = 1.0,
    y_d: float = 0.0,
    y_volatility: Volatility = 1.0,
    shock_correlation: ArrayLike | None = None,
    shock_moments: Callable[[int, int, int], float] | None = None,
    power: int | None = None,
) -> ErrorMemory:
    """Work out from theory how fast narrow-band least squares converges in a factor model.

    The model is that of ``tsdep.simulate.factor_model``, and the theory is theorem 2 of the paper.
    It also needs finite moments of four times the power, which is not checked.

    Parameters
    ----------
    beta : float, default 1.0
        The loading of y on the factor.
    d : float, default 0.4
        The memory of the driver of the factor's volatility, between 0 and 1/2. Those of the errors
        must be at least 0, and under it.
    $argument.volatility
    $argument.errors
    shock_moments : callable, optional
        For shocks that are not Gaussian, in place of ``shock_correlation``.
        ``shock_moments(i, j, k)`` returns ``E e^i e_x^j e_y^k``, with exact zeros.
    power : int, optional
        From 2 to 20. By default it is the least, up to 8, that meets the paper's conditions (3.7)
        and (3.8).

    Returns
    -------
    ErrorMemory
        The memory of the cointegrating error, its sources, and the rate.

    Raises
    ------
    InputError
        If the model or the power is outside the theorem. The message names the condition that
        fails.

    References
    ----------
    $paper.goncalves_robinson

    Examples
    --------
    >>> import numpy as np
    >>> from tsdep import cointegration
    >>> theory = cointegration.error_memory(d=0.4, x_d=0.1, x_volatility=np.exp)
    >>> theory.power, round(theory.d_u, 6), round(theory.rate, 6)
    (2, 0.1, 0.3)
    """
    model = checked_factor_model(
        beta, (d, volatility), (x_d, x_volatility), (y_d, y_volatility), shock_correlation
    )
    given = None if power is None else whole_number("power", power, least=2)
    moments = None if shock_moments is None else _checked_moments(shock_moments)
    return ErrorMemory(d=model.factor.d, **_core.error_memory(model, given, moments))


def _checked_moments(moments: Callable[[int, int, int], float]) -> Callable[..., float]:
    if not callable(moments):
        raise InputError(f"shock_moments is {moments!r}; give a function of three whole numbers")
    return lambda *orders: real_number(f"shock_moments{orders}", moments(*orders))
