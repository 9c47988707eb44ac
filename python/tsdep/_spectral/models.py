"""Parametric models of a spectrum, f(l) = sigma2 / (2 pi) * k(theta, l)."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, Literal, TypeAlias

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
from tsdep._errors import InputError
from tsdep._options import Floats, choice, real_number, real_numbers, whole_number

Density: TypeAlias = Callable[[Floats, Floats], ArrayLike]
KnownSpectrum: TypeAlias = Callable[[Floats], ArrayLike]


@dataclass(frozen=True)
class _Orders:
    p: int | Literal["auto"] = 0
    q: int = 0
    _: KW_ONLY
    criterion: Literal["bic", "aic"] = "bic"
    max_order: int | None = None

    def __post_init__(self) -> None:
        if isinstance(self.p, str) and self.p != "auto":
            raise InputError(f"p is {self.p!r}; give a whole number or 'auto'")
        choice("criterion", self.criterion, ("bic", "aic"))
        for name, value in {"p": self.p, "q": self.q, "max_order": self.max_order}.items():
            if (name, type(value)) not in {("p", str), ("max_order", type(None))}:
                object.__setattr__(self, name, whole_number(name, value, most=_core.MAX_ORDER))


@documented
@dataclass(frozen=True)
class ARFIMA(_Orders):
    """The model of a series with long memory and short-run dynamics.

    With B the lag operator, innovations e of variance ``sigma2``, and d between -1/2 and 1/2::

        (1 - ar1 B - ...)(1 - B)^d x = (1 + ma1 B + ...) e

    A fit has the parameters ``d``, ``ar1``, ..., ``ma1``, ... and ``sigma2``, and is stationary and
    invertible.

    Parameters
    ----------
    $argument.orders

    References
    ----------
    $paper.hosking

    Examples
    --------
    $example.long_memory
    >>> list(tsdep.whittle(x, tsdep.ARFIMA(1, 0)).params)
    ['d', 'ar1', 'sigma2']
    """

    _kind: ClassVar[str] = "arfima"

    def __str__(self) -> str:
        return f"ARFIMA({self.p}, d, {self.q})"


@documented
@dataclass(frozen=True)
class ARMA(_Orders):
    """The model of a series with short memory: ``ARFIMA`` with d = 0.

    A fit has the parameters ``ar1``, ..., ``ma1``, ... and ``sigma2``.

    Parameters
    ----------
    $argument.orders

    Examples
    --------
    >>> import tsdep
    >>> x = tsdep.simulate.arfima(1000, ar=[0.5, -0.3], rng=0)
    >>> print(tsdep.whittle(x, tsdep.ARMA("auto")).model)
    ARMA(2, 0)
    """

    _kind: ClassVar[str] = "arma"

    def __str__(self) -> str:
        return f"ARMA({self.p}, {self.q})"


@documented
@dataclass(frozen=True)
class FGN:
    """The model of fractional Gaussian noise, the increments of fractional Brownian motion.

    A fit has the parameters ``hurst``, between 0 and 1, and ``sigma2``, the variance of the series.
    Its memory d is ``hurst - 1/2``.

    References
    ----------
    $paper.mandelbrot_van_ness

    Examples
    --------
    >>> import tsdep
    >>> x = tsdep.simulate.fgn(2000, hurst=0.8, rng=0)
    >>> round(tsdep.whittle(x, tsdep.FGN()).params["hurst"], 2)
    0.78
    """

    _kind: ClassVar[str] = "fgn"

    def __str__(self) -> str:
        return "fractional Gaussian noise"


@documented
@dataclass(frozen=True, init=False)
class CustomModel:
    """A model with your own shape of spectrum, ``sigma2 * density(theta, freq) / (2 pi)``.

    Parameters
    ----------
    density : callable
        ``density(theta, freq)`` returns the shape at each angular frequency. It must be positive
        and finite on (0, pi], and is needed only up to a constant factor.
    $argument.start
    $argument.bounds
    $argument.names
    jacobian : callable, optional
        ``jacobian(theta, freq)`` returns the derivatives of the shape, with a row for each
        frequency and a column for each parameter. Without it, central differences are used.

    Examples
    --------
    >>> import numpy as np
    $example.long_memory
    >>> def shape(theta, freq):
    ...     return (2 * np.sin(freq / 2)) ** (-2 * theta[0])
    >>> model = tsdep.CustomModel(shape, {"d": 0.0}, {"d": (-0.49, 0.49)})
    >>> round(tsdep.whittle(x, model).params["d"], 2)
    0.28
    """

    density: Density
    start: tuple[float, ...]
    bounds: tuple[tuple[float, float], ...]
    names: tuple[str, ...]
    jacobian: Density | None
    _kind: ClassVar[str] = "custom"

    def __init__(
        self,
        density: Density,
        start: Sequence[float] | Mapping[str, float],
        bounds: Sequence[Any] | Mapping[str, Any] | None = None,
        *,
        names: Sequence[str] | None = None,
        jacobian: Density | None = None,
    ) -> None:
        for argument, function in {"density": density, "jacobian": jacobian or density}.items():
            if not callable(function):
                raise InputError(f"{argument} is {function!r}; give a function of (theta, freq)")
        if isinstance(start, Mapping):
            names, start = list(start), list(start.values())
        values = tuple(real_numbers("start", start))
        labels = tuple(map(str, names or (f"theta{i + 1}" for i in range(len(values)))))
        vars(self).update(
            density=density,
            start=values,
            bounds=_bounds(bounds, labels),
            names=labels,
            jacobian=jacobian,
        )

    def __str__(self) -> str:
        return f"custom model ({', '.join(self.names)})"


Model: TypeAlias = ARFIMA | ARMA | FGN | CustomModel

DEFAULT_MODEL = ARFIMA("auto")


def checked_model(model: object) -> Model:
    """The model, or the default for None."""
    if model is None:
        return DEFAULT_MODEL
    if not isinstance(model, Model):
        raise InputError(
            f"model is {model!r}; give ARFIMA(p, q), ARMA(p, q), FGN() or CustomModel(...)"
        )
    return model


def _bounds(bounds: Any, names: tuple[str, ...]) -> tuple[tuple[float, float], ...]:
    if isinstance(bounds, Mapping) and not set(bounds) <= set(names):
        raise InputError(f"bounds names {list(bounds)}, but the parameters are {list(names)}")
    if bounds is None or isinstance(bounds, Mapping):
        bounds = [(bounds or {}).get(name, (None, None)) for name in names]
    try:
        pairs = [(lower, upper) for lower, upper in bounds]
    except (TypeError, ValueError):
        pairs = []
    if len(pairs) != len(names):
        raise InputError(
            f"bounds is {bounds!r}; give one (lower, upper) pair for each of the "
            f"{len(names)} parameters"
        )
    return tuple((_bound(lower, -math.inf), _bound(upper, math.inf)) for lower, upper in pairs)


def _bound(value: object, absent: float) -> float:
    return absent if value is None or value == absent else real_number("a bound", value)
