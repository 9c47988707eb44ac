"""What theory says about narrow-band least squares in a given factor model."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._errors import InputError
from tsdep._options import real_number, whole_number
from tsdep._output.result import Result
from tsdep._output.summary import Summary
from tsdep.simulate._models import Volatility, checked_factor_model


@dataclass(frozen=True, eq=False)
class ErrorMemory(Result):
    """The memory of y^p - theta x^p, and the rate at which the estimate of theta converges."""

    power: int
    least_power: int  # the least p > 1 that meets the paper's (3.7) and (3.8)
    d: float  # the memory of x^p
    d_star: float  # (4.10): the largest of the sources
    d_u: float  # the memory of the error: d_star, or 0 where that is negative
    rate: float  # the estimate's error is O_p((m / n)^rate)
    rate_attained: bool  # false where d_star is 0: then only every smaller exponent holds
    sources: dict[str, float]  # (4.5)-(4.9), with -inf for a source that is absent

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
    """Theorem 2 of Gonçalves da Silva and Robinson (2007), for a `simulate.factor_model`.

    `power` defaults to the least that meets the paper's conditions (3.7) and (3.8). A power or a
    model that breaks them is refused, with the condition that fails. For shocks that are not
    Gaussian, `shock_moments(i, j, k)` gives E e^i e_x^j e_y^k, with exact zeros.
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
