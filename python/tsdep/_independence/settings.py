"""The options of the pair tests, checked for type and put in the form that the core reads."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal, TypeAlias

import numpy as np

from tsdep import _core
from tsdep._errors import InputError
from tsdep._options import flag, optional_real, real_number, whole_number
from tsdep._spectral.models import ARFIMA, ARMA, FGN, KnownSpectrum, Model, checked_model

Calibration: TypeAlias = Literal[
    "auto", "mixture", "studentized", "bartlett", "shift", "asymptotic"
]
Direction: TypeAlias = Literal["both", "x_leads", "y_leads"]
Weight: TypeAlias = Literal["gaussian", "laplace"]
Prewhiten: TypeAlias = Literal["ar", "arfima"] | int | tuple[int, int] | None
Spectrum: TypeAlias = Model | KnownSpectrum


def checked_settings(given: dict[str, Any]) -> dict[str, Any]:
    """The core checks ranges, and the options that are names."""
    return {key: _CHECKS[key](value) if key in _CHECKS else value for key, value in given.items()}


def _pair(name: str, value: Any, mend: str) -> tuple[Any, Any]:
    if not isinstance(value, tuple | list | np.ndarray) or np.shape(value) != (2,):
        raise InputError(f"{name} is {value!r}; give {mend}")
    return value[0], value[1]


def _models(model: Any) -> tuple[Spectrum, Spectrum]:
    if isinstance(model, tuple | list):
        if len(model) != 2:
            raise InputError(f"model holds {len(model)} items; give one model, or one for each")
        x, y = _spectrum(model[0]), _spectrum(model[1])
        # The core takes one object for one model, with which a screen tests each pair once.
        return x, x if type(x) in (ARFIMA, ARMA, FGN) and x == y else y
    both = _spectrum(model)
    return both, both


def _spectrum(model: Any) -> Spectrum:
    known: Spectrum = model
    return known if callable(model) and not isinstance(model, type) else checked_model(model)


def _prewhiten(value: Any) -> str | tuple[int, int] | None:
    if value is None or (isinstance(value, str) and value in ("ar", "arfima")):
        return value
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        value = (value, value)
    mend = "'ar', 'arfima', None, an AR order or a pair of orders"
    x, y = _pair("prewhiten", value, mend)
    order = partial(whole_number, "the order in prewhiten", most=_core.MAX_ORDER)
    return order(x), order(y)


def _moments(value: Any) -> tuple[int, int]:
    m, other = _pair("moments", value, "a pair of orders, such as (0, 0) or (2, 2)")
    return whole_number("moments[0]", m), whole_number("moments[1]", other)


_CHECKS: dict[str, Callable[[Any], Any]] = {
    "model": _models,
    "prewhiten": _prewhiten,
    "moments": _moments,
    "bandwidth": partial(optional_real, "bandwidth"),
    "scale": partial(real_number, "scale"),
    "max_lag": lambda value: None if value is None else whole_number("max_lag", value),
    "clean": partial(flag, "clean"),
    "modified": partial(flag, "modified"),
    "span": partial(whole_number, "span"),
}
