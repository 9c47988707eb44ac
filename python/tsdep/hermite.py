"""Hermite expansions of functions of Gaussian variables.

``H_j`` is the probabilists' polynomial, and ``G_j = E f(Z) H_j(Z)`` for a standard normal Z, so
that f is the sum of ``G_j H_j / j!``.

Examples
--------
>>> from tsdep import hermite
>>> hermite.coefficients(abs, 2).round(3).tolist()
[0.798, 0.0, 0.798]
"""

import math
import numbers
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
from tsdep._errors import InputError
from tsdep._input.arrays import to_floats, to_vector
from tsdep._input.functions import OnArrays, RealFunction, square_matrix
from tsdep._options import Floats, flag, real_number, real_numbers, whole_number
from tsdep._output.result import Result
from tsdep._output.summary import Summary, count_of

__all__ = [
    "CrossMoment",
    "coefficients",
    "cross_moment",
    "evaluate",
    "polynomial",
    "rank",
    "transformed_memory",
]


@dataclass(frozen=True, eq=False)
class CrossMoment(Result):
    """The result of ``cross_moment``. Equation numbers are those of its paper.

    Both bounds on the error of ``value`` include the estimated error of the quadrature.

    Attributes
    ----------
    value : float
        The cross-moment: the sum of the terms.
    terms : numpy.ndarray
        The terms of theorem 1, from 0 to ``order``. Term q collects the products of q correlations.
    term_bounds : numpy.ndarray
        A bound on each term, (2.4) and (2.5).
    error_bound : float
        The paper's bound on the error of ``value``, (2.6). It is infinite unless tau is under 1.
    tight_bound : float
        A bound from the coefficients themselves, which is never larger. It is finite if the
        absolute correlations off the diagonal sum to under 1 in every row.
    order : int
        The last term that was summed.
    tau : float
        The sum of the absolute correlations off the diagonal.
    sigma : float
        The root of the product of the functions' mean squares.
    ranks : tuple of int
        The Hermite rank of each function, not centred.

    Examples
    --------
    >>> import numpy as np
    >>> from tsdep import hermite
    >>> result = hermite.cross_moment([np.exp, np.exp], 0.2, order=2)
    >>> result.terms.round(3).tolist()
    [2.718, 0.544, 0.054]
    >>> print(abs(result.value - np.exp(1.2)) <= result.tight_bound)
    True
    """

    value: float
    terms: Floats = field(repr=False)
    term_bounds: Floats = field(repr=False)
    error_bound: float
    tight_bound: float
    order: int
    tau: float
    sigma: float
    ranks: tuple[int, ...]

    def _summary(self) -> Summary:
        paper = f"{self.error_bound:.2g}" if math.isfinite(self.error_bound) else "none: tau >= 1"
        tight = f"{self.tight_bound:.2g}" if math.isfinite(self.tight_bound) else "none"
        facts = [
            ("value", f"{self.value:.12g}"),
            ("error bound", paper),
            ("tight bound", tight),
            ("last term", f"a_{self.order} = {self.terms[-1]:.2g}"),
            ("tau", f"{self.tau:.4g}"),
            ("Hermite ranks", ", ".join(map(str, self.ranks))),
        ]
        return Summary(f"Cross-moment of {count_of(len(self.ranks), 'function')}", facts=facts)


def polynomial(order: int, x: ArrayLike) -> Floats:
    """Evaluate a probabilists' Hermite polynomial.

    Parameters
    ----------
    order : int
        Its degree, up to 250.
    x : array_like
        The points.

    Returns
    -------
    numpy.ndarray
        In the shape of x; a number for a number.

    Examples
    --------
    >>> from tsdep import hermite
    >>> hermite.polynomial(2, [0, 2, 3]).round(6).tolist()  # x^2 - 1
    [-1.0, 3.0, 8.0]
    """
    return _shaped_as(x, _core.hermite_polynomial(whole_number("order", order), _points(x)))


@documented
def coefficients(f: RealFunction, order: int, *, breakpoints: ArrayLike = ()) -> Floats:
    """Compute a function's Hermite coefficients, ``G_j = E f(Z) H_j(Z)``.

    Parameters
    ----------
    $argument.function
    order : int
        The last j, up to 250.
    $argument.breakpoints

    Returns
    -------
    numpy.ndarray
        The coefficients from 0 to ``order``. The error of each is about
        ``1e-14 sqrt(j! E f(Z)^2)``, and one below that is given as 0.

    Raises
    ------
    $warning.integration

    Examples
    --------
    >>> from tsdep import hermite
    >>> hermite.coefficients(lambda x: x**3, 4).round(6).tolist()
    [0.0, 3.0, 0.0, 6.0, 0.0]
    """
    order = whole_number("order", order)
    return _core.hermite_coefficients(OnArrays("f", f), order, _breaks(breakpoints))


def evaluate(coefficients: ArrayLike, x: ArrayLike) -> Floats:
    """Evaluate a Hermite expansion, the sum of ``G_j H_j(x) / j!``.

    Parameters
    ----------
    coefficients : array_like
        ``G_0``, ``G_1`` and so on: from 1 to 251 of them.
    x : array_like
        The points.

    Returns
    -------
    numpy.ndarray
        In the shape of x; a number for a number.

    Examples
    --------
    >>> import numpy as np
    >>> from tsdep import hermite
    >>> hermite.evaluate(hermite.coefficients(np.exp, 20), [0, 1]).round(4).tolist()
    [1.0, 2.7183]
    """
    values = _core.hermite_evaluate(to_vector(coefficients, "coefficients"), _points(x))
    return _shaped_as(x, values)


@documented
def rank(f: RealFunction, *, centered: bool = True, breakpoints: ArrayLike = ()) -> int:
    """Find a function's Hermite rank: the least j whose coefficient is not zero.

    Parameters
    ----------
    $argument.function
    centered : bool, default True
        Whether to pass over the mean, and start from j = 1.
    $argument.breakpoints

    Returns
    -------
    int
        The rank.

    Raises
    ------
    InputError
        If the function has no rank, as a constant has no centred one, or cannot be integrated.

    Examples
    --------
    >>> from tsdep import hermite
    >>> hermite.rank(abs), hermite.rank(abs, centered=False)
    (2, 0)
    """
    return _core.hermite_rank(OnArrays("f", f), flag("centered", centered), _breaks(breakpoints))


@documented
def transformed_memory(f: RealFunction, d: float, *, breakpoints: ArrayLike = ()) -> float:
    """Give the memory of a function of a Gaussian series with variance 1.

    Parameters
    ----------
    $argument.function
    d : float
        The memory of the Gaussian series: at least 0, and under 1/2.
    $argument.breakpoints

    Returns
    -------
    float
        ``1/2 - rank(f) (1/2 - d)``, or 0, for short memory, where that is negative.

    Raises
    ------
    $warning.integration

    References
    ----------
    $paper.goncalves_robinson

    Examples
    --------
    >>> from tsdep import hermite
    >>> round(hermite.transformed_memory(abs, 0.4), 6)
    0.3
    """
    return _core.hermite_memory(OnArrays("f", f), real_number("d", d), _breaks(breakpoints))


@documented
def cross_moment(
    functions: Iterable[RealFunction],
    correlation: ArrayLike,
    *,
    order: int | None = None,
    tol: float = 1e-10,
    breakpoints: ArrayLike = (),
) -> CrossMoment:
    """Compute the mean of a product of functions of correlated standard normal variables.

    Polynomials and exponentials converge at any correlation. Functions with jumps need weak ones.

    Parameters
    ----------
    functions : iterable of callable
        From 1 to 200 functions of one variable, each with a finite ``E f(Z)^2``. They may take
        arrays or single numbers.
    correlation : array_like or float
        The correlation matrix of the variables, or one number for every pair.
    order : int, optional
        The last term of the series to sum, up to 4,000. By default as many as ``tol`` needs.
    tol : float, default 1e-10
        Without ``order``, terms are added until the rest is under this. It is absolute, but is
        multiplied by the result's ``sigma`` where that is under 1.
    $argument.breakpoints

    Returns
    -------
    CrossMoment
        The value, its terms, and bounds on its error.

    Raises
    ------
    InputError
        If the series does not die out or has too many terms, a function cannot be integrated, or
        ``correlation`` is no correlation matrix.

    References
    ----------
    $paper.goncalves_robinson

    Examples
    --------
    For two signs it is ``2 arcsin(0.5) / pi``, or 1/3:

    >>> import numpy as np
    >>> from tsdep import hermite
    >>> round(hermite.cross_moment([np.sign, np.sign], 0.5).value, 6)
    0.333333
    """
    if not isinstance(functions, Iterable):
        raise InputError(f"functions is {functions!r}; give a list of functions")
    wrapped = [OnArrays(f"functions[{j}]", f) for j, f in enumerate(functions)]
    if not 1 <= len(wrapped) <= _core.MAX_HERMITE_FUNCTIONS:
        raise InputError(
            f"functions has {len(wrapped)} entries; give from 1 to {_core.MAX_HERMITE_FUNCTIONS}"
        )
    if isinstance(correlation, numbers.Real):
        common = real_number("correlation", correlation)
        correlation = np.where(np.eye(len(wrapped)), 1.0, common)
    raw = _core.hermite_cross_moment(
        wrapped,
        square_matrix("correlation", correlation, len(wrapped)),
        None if order is None else whole_number("order", order),
        real_number("tol", tol),
        _breaks(breakpoints),
    )
    return CrossMoment(**raw)


def _breaks(breakpoints: ArrayLike) -> list[float]:
    return real_numbers("breakpoints", breakpoints)


def _points(x: Any) -> Floats:
    return to_floats([x] if np.isscalar(x) or getattr(x, "ndim", 1) == 0 else x, "x")


def _shaped_as(x: ArrayLike, values: Floats) -> Floats:
    return values.reshape(np.shape(x))[()]
