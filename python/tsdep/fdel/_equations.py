"""Estimating equations: the built-in ones, and the user's own."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._errors import InputError
from tsdep._options import Floats, Objective, flag, real_numbers, whole_number
from tsdep._spectral.models import CustomModel, Density, Model, checked_model


class Equations:
    """Functions G(theta, l) whose integral against the spectrum over (0, pi) is `target`.

    `function(theta, freq)` returns shape (len(freq), r), with r at least len(start); a 1-D result
    is one equation. It should be smooth in theta. `start` is a sequence, or a dict whose keys name
    the parameters. `target` is one number or r of them. `density(theta, freq)` returns the spectral
    density, scale included, which the density-based ratio needs. `jacobian(theta, freq)` returns
    dG/dtheta with shape (len(freq), r, len(start)); without it, differences are used. `bounds` has
    a (lower, upper) pair for each parameter, with None for no bound.
    """

    def __init__(
        self,
        function: Density,
        start: Sequence[float] | Mapping[str, float],
        *,
        target: ArrayLike = 0.0,
        density: Density | None = None,
        jacobian: Density | None = None,
        bounds: Sequence[Any] | Mapping[str, Any] | None = None,
        names: Sequence[str] | None = None,
    ) -> None:
        for argument, given in {"function": function, "density": density}.items():
            if not callable(given) and (given is not None or argument == "function"):
                raise InputError(f"{argument} is {given!r}; give a function of (theta, freq)")
        # Parameters are declared as a custom model's are.
        space = CustomModel(function, start, bounds, names=names, jacobian=jacobian)
        lower, upper = ([pair[side] for pair in space.bounds] for side in (0, 1))
        targets = real_numbers("target", target)
        arguments = (function, space.start, targets, density, jacobian, lower, upper, space.names)
        self._define("your equations", "FdelEquations", arguments)

    def _define(self, description: str, maker: str, arguments: tuple[Any, ...]) -> None:
        self._description, self._maker, self._arguments = description, maker, arguments
        self._build()  # refuses bad arguments now

    def _build(self) -> _core.FdelEquations:
        """Made anew for each call, so that this object holds only what pickle can take."""
        built: _core.FdelEquations = getattr(_core, self._maker)(*self._arguments)
        return built

    def __repr__(self) -> str:
        return f"<Equations: {self._description}>"


def autocorrelation(lags: int | Sequence[int]) -> Equations:
    """The autocorrelations at these lags: G = cos(lag * l) - theta. They need d < 1/4.

    A single number is that one lag.
    """
    if isinstance(lags, range):  # len() of a vast range overflows
        _require_few("lags", -((lags.start - lags.stop) // lags.step))
    listed = np.atleast_1d(np.asarray(lags, dtype=object))
    _require_few("lags", len(listed))
    whole = [whole_number(f"lags[{i}]", lag, least=1) for i, lag in enumerate(listed)]
    return _built_in("autocorrelations", "fdel_autocorrelation", whole)


def spectral_distribution(frequencies: ArrayLike) -> Equations:
    """The share of the variance at angular frequencies up to each of these. It needs d < 1/4."""
    cutoffs = real_numbers("frequencies", frequencies)
    return _built_in("the spectral distribution", "fdel_spectral_distribution", cutoffs)


def spectral_mean(function: Callable[[Floats], ArrayLike]) -> Equations:
    """The mean of `function(freq)`, or of each of its columns, weighted by the spectrum."""
    if not callable(function):
        raise InputError(f"function is {function!r}; give a function of freq")
    return _built_in("spectral means", "fdel_spectral_mean", function)


def whittle_score(
    model: Model, *, with_scale: bool = False, objective: Objective = "whittle"
) -> Equations:
    """The parameters of a model, from the derivatives of 1 / f. They hold for any d below 1/2.

    The estimate is that of `tsdep.whittle` with the same `objective`. `with_scale` puts sigma2
    first in theta; that needs `density_based=True`, and Gaussian innovations.
    """
    model = checked_model(model)
    arguments = (model, flag("with_scale", with_scale), objective)
    return _built_in(f"Whittle scores of {model}", "fdel_whittle_score", *arguments)


def checked_equations(equations: object) -> Equations:
    if not isinstance(equations, Equations):
        raise InputError(
            f"equations is {equations!r}; give autocorrelation(lags), whittle_score(model), "
            "spectral_distribution(frequencies), spectral_mean(function) or Equations(...)"
        )
    return equations


def _built_in(description: str, maker: str, *arguments: Any) -> Equations:
    equations = Equations.__new__(Equations)
    equations._define(description, maker, arguments)
    return equations


def _require_few(name: str, count: int) -> None:
    if count > _core.FDEL_MAX_EQUATIONS:
        raise InputError(
            f"{name} has {count} values, over the limit of {_core.FDEL_MAX_EQUATIONS}; give fewer"
        )
