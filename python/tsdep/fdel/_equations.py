"""Estimating equations: the built-in ones, and the user's own."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
from tsdep._errors import InputError
from tsdep._options import Floats, Objective, flag, real_numbers, whole_number
from tsdep._spectral.models import CustomModel, Density, Model, checked_model


@documented
class Equations:
    """Estimating equations of your own, which define a parameter theta of the spectrum.

    They are r functions ``G(theta, l)`` whose integral against the spectral density over (0, pi)
    equals a known target at the true theta. With more equations than parameters, a fit also tests
    them.

    Parameters
    ----------
    function : callable
        ``function(theta, freq)`` returns G, of shape ``(len(freq), r)``, with r at least the number
        of parameters; a 1-D result is one equation. It should be smooth in theta, and may return
        NaN where theta makes no sense.
    $argument.start
    target : array_like, default 0.0
        The value of the integral: one number for all equations, or one for each.
    density : callable, optional
        ``density(theta, freq)`` returns the spectral density, scale included. The density-based
        ratio needs it.
    jacobian : callable, optional
        ``jacobian(theta, freq)`` returns the derivatives of G, of shape
        ``(len(freq), r, len(start))``. Without it, differences are used.
    $argument.bounds
    $argument.names

    References
    ----------
    $paper.nordman_lahiri

    Examples
    --------
    These say that the first three autocorrelations are those of an AR(1):

    >>> import numpy as np
    $example.autoregression
    >>> lags = np.arange(1, 4)
    >>> def function(theta, freq):
    ...     return np.cos(np.outer(freq, lags)) - theta[0] ** lags
    >>> fit = fdel.fit(x, fdel.Equations(function, {"phi": 0.0}, bounds=[(-1, 1)]))
    >>> fit.params.round(2).tolist(), fit.overidentification.df
    ([0.46], 2)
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


@documented
def autocorrelation(lags: int | Sequence[int]) -> Equations:
    """Make the equations for autocorrelations, ``G = cos(lag l) - theta``.

    They need a memory d under 1/4.

    Parameters
    ----------
    lags : int or sequence of int
        Up to 400 different lags, from 1 to under half the length of the series. A single number is
        that one lag.

    Returns
    -------
    Equations
        With the parameters ``rho1``, ``rho2`` and so on, named by their lags.

    References
    ----------
    $paper.nordman_lahiri

    Examples
    --------
    $example.autoregression
    >>> fit = fdel.fit(x, fdel.autocorrelation([1, 3]))
    >>> fit.names, fit.params.round(2).tolist()
    (('rho1', 'rho3'), [0.46, 0.08])
    """
    if isinstance(lags, range):  # len() of a vast range overflows
        _require_few("lags", -((lags.start - lags.stop) // lags.step))
    listed = np.atleast_1d(np.asarray(lags, dtype=object))
    _require_few("lags", len(listed))
    whole = [whole_number(f"lags[{i}]", lag, least=1) for i, lag in enumerate(listed)]
    return _built_in("autocorrelations", "fdel_autocorrelation", whole)


@documented
def spectral_distribution(frequencies: ArrayLike) -> Equations:
    """Make the equations for the share of the variance up to given frequencies.

    They need a memory d under 1/4.

    Parameters
    ----------
    frequencies : array_like
        Up to 400 angular frequencies between 0 and pi, which the series' Fourier frequencies must
        tell apart.

    Returns
    -------
    Equations
        With a parameter for each frequency, named like ``F(0.5)``.

    References
    ----------
    $paper.nordman_lahiri

    Examples
    --------
    $example.autoregression
    >>> fit = fdel.fit(x, fdel.spectral_distribution([0.5, 1.5]))
    >>> fit.names, fit.params.round(2).tolist()
    (('F(0.5)', 'F(1.5)'), [0.37, 0.76])
    """
    cutoffs = real_numbers("frequencies", frequencies)
    return _built_in("the spectral distribution", "fdel_spectral_distribution", cutoffs)


@documented
def spectral_mean(function: Callable[[Floats], ArrayLike]) -> Equations:
    """Make the equations for the mean of a function of frequency, weighted by the spectrum.

    Parameters
    ----------
    function : callable
        ``function(freq)`` returns a value for each angular frequency in (0, pi), or a row of
        several.

    Returns
    -------
    Equations
        With the parameters ``mean1``, ``mean2`` and so on, one for each column.

    References
    ----------
    $paper.nordman_lahiri

    Examples
    --------
    The mean frequency is pi/2 for white noise, and lower for a persistent series:

    $example.autoregression
    >>> fdel.fit(x, fdel.spectral_mean(lambda freq: freq)).params.round(2).tolist()
    [0.97]
    """
    if not callable(function):
        raise InputError(f"function is {function!r}; give a function of freq")
    return _built_in("spectral means", "fdel_spectral_mean", function)


@documented
def whittle_score(
    model: Model, *, with_scale: bool = False, objective: Objective = "whittle"
) -> Equations:
    """Make the equations for a model's parameters, from the derivatives of 1 over its spectrum.

    With a model that has long memory, they hold for any d under 1/2. The estimate is that of
    ``tsdep.whittle`` with the same objective.

    Parameters
    ----------
    model : ARFIMA, ARMA, FGN or CustomModel
        The model. An order of "auto" is chosen from the series, and then held fixed.
    with_scale : bool, default False
        Whether to put ``sigma2`` first in theta. That needs ``density_based=True`` in the fit, and
        Gaussian innovations.
    $argument.objective

    Returns
    -------
    Equations
        With the parameters named as in ``tsdep.whittle``.

    References
    ----------
    $paper.nordman_lahiri

    Examples
    --------
    >>> from tsdep import ARFIMA, fdel, simulate
    >>> x = simulate.arfima(2000, d=0.3, rng=0)
    >>> fdel.fit(x, fdel.whittle_score(ARFIMA())).conf_int().round(2).tolist()
    [[0.24, 0.31]]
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
