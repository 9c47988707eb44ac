"""Checks of the types of options. Their ranges are checked in the core, for C++ callers too."""

import math
import numbers
import operator
from collections.abc import Sequence
from typing import Any, Literal, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from tsdep._errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Rng: TypeAlias = int | np.random.Generator | np.random.SeedSequence | None
Missing: TypeAlias = Literal["raise", "interpolate", "drop"]
MissingOrMask: TypeAlias = Literal[Missing, "mask"]
Kernel: TypeAlias = Literal[
    "bartlett", "tukey", "parzen", "truncated", "daniell", "quadratic_spectral"
]
Objective: TypeAlias = Literal["whittle", "kolmogorov"]

_Choice = TypeVar("_Choice")
_LARGEST_INT = 2**31 - 1


def whole_number(name: str, value: object, *, least: int = 0, most: int = _LARGEST_INT) -> int:
    """An integer, also when it is written as 1e5."""
    if (
        isinstance(value, bool)
        or not isinstance(value, numbers.Real)
        or not (isinstance(value, numbers.Integral) or float(value).is_integer())
    ):
        raise InputError(f"{name} is {value!r}; give a whole number")
    whole = operator.index(math.floor(value))
    if whole < least:
        raise InputError(f"{name} is {value!r}; give a whole number of at least {least}")
    if whole > most:
        raise InputError(f"{name} is {value!r}, over the limit of {most}; give a smaller number")
    return whole


def real_number(name: str, value: object) -> float:
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            if math.isfinite(value):
                return float(value)
        except OverflowError:
            pass
    raise InputError(f"{name} is {value!r}; give a finite number")


def optional_real(name: str, value: object) -> float | None:
    return None if value is None else real_number(name, value)


def real_numbers(name: str, values: Any) -> list[float]:
    """A sequence of finite numbers; a single number is a sequence of one."""
    items = np.atleast_1d(np.asarray(values, dtype=object))
    return [real_number(f"{name}[{i}]", value) for i, value in enumerate(items)]


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} is {value!r}; give True or False")
    return bool(value)


def choice(name: str, value: _Choice, allowed: Sequence[object]) -> _Choice:
    if not isinstance(value, str | None) or value not in allowed:
        raise InputError(f"{name} is {value!r}; choose one of {', '.join(map(repr, allowed))}")
    return value


def seed_from(rng: Rng) -> int:
    """A seed for the core's generator: fresh for None, and advancing a Generator."""
    try:
        return int(np.random.default_rng(rng).integers(2**64, dtype=np.uint64))
    except (TypeError, ValueError):
        raise InputError(
            f"rng is {rng!r}; give a non-negative integer seed or a numpy.random.Generator"
        ) from None


def tidy(value: float) -> float:
    """A whole number as an int, so that a bandwidth prints as 12 and can size a range."""
    return int(value) if float(value).is_integer() else value
