"""Parametric models of a spectrum, f(l) = sigma2 / (2 pi) * k(theta, l)."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, Literal, TypeAlias

from numpy.typing import ArrayLike

from tsdep import _core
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


@dataclass(frozen=True)
class ARFIMA(_Orders):
    """(1 - ar1 B - ...)(1 - B)^d x = (1 + ma1 B + ...) e, with Var e = sigma2 and |d| < 1/2.

    With p="auto" the order is the one, up to `max_order`, that minimises `criterion`.
    """

    _kind: ClassVar[str] = "arfima"

    def __str__(self) -> str:
        return f"ARFIMA({self.p}, d, {self.q})"


@dataclass(frozen=True)
class ARMA(_Orders):
    """ARFIMA with d = 0."""

    _kind: ClassVar[str] = "arma"

    def __str__(self) -> str:
        return f"ARMA({self.p}, {self.q})"


@dataclass(frozen=True)
class FGN:
    """Fractional Gaussian noise, with variance sigma2 and a Hurst exponent in (0, 1)."""

    _kind: ClassVar[str] = "fgn"

    def __str__(self) -> str:
        return "fractional Gaussian noise"


@dataclass(frozen=True, init=False)
class CustomModel:
    """Your own shape of spectrum.

    `density(theta, frequencies)` returns k at each angular frequency, up to a constant factor.
    `start` is a sequence, or a dict whose keys name the parameters. `bounds` has a (lower, upper)
    pair for each, with None for no bound. `jacobian(theta, frequencies)` returns dk/dtheta with a
    row for each frequency; without it, central differences are used.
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
