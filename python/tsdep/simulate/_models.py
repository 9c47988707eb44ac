"""Stochastic-volatility and factor models, checked and in the form that the core takes."""

from typing import NamedTuple, TypeAlias

from numpy.typing import ArrayLike

from tsdep._input.functions import OnArrays, RealFunction, square_matrix
from tsdep._options import Floats, real_number

# A function of the Gaussian driver, a constant, or None for exp(k z) with k^2 = log(2) / 2.
Volatility: TypeAlias = RealFunction | float | None


class Component(NamedTuple):
    d: float
    volatility: OnArrays | float | None


class FactorModel(NamedTuple):
    beta: float
    factor: Component
    x_error: Component
    y_error: Component
    shock_correlation: Floats | None


def component(prefix: str, d: float, volatility: Volatility) -> Component:
    name = f"{prefix}volatility"
    d = real_number(f"{prefix}d", d)
    if volatility is None:
        return Component(d, None)
    if callable(volatility):
        return Component(d, OnArrays(name, volatility))
    return Component(d, real_number(name, volatility))


def checked_factor_model(
    beta: float,
    factor: tuple[float, Volatility],
    x_error: tuple[float, Volatility],
    y_error: tuple[float, Volatility],
    correlation: ArrayLike | None,
) -> FactorModel:
    return FactorModel(
        real_number("beta", beta),
        component("", *factor),
        component("x_", *x_error),
        component("y_", *y_error),
        None if correlation is None else square_matrix("shock_correlation", correlation, 3),
    )
