"""Hermite expansions of functions of Gaussian variables.

H_j is the probabilists' polynomial, and G_j = E f(Z) H_j(Z) for standard normal Z, so that
f = sum of G_j H_j / j!. A function may take arrays or single numbers, and needs a finite
E f(Z)^2. Its kinks and jumps are found automatically; `breakpoints` is for features narrower than
0.02, which could be missed.
"""

import math
import numbers
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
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
    """A cross-moment, as the series of theorem 1 in Gonçalves da Silva and Robinson (2007).

    Both bounds on the error of `value` include the estimated error of the quadrature.
    """

    value: float
    terms: Floats = field(repr=False)  # a_0..a_order
    term_bounds: Floats = field(repr=False)  # the paper's (2.4) and (2.5)
    error_bound: float  # the paper's (2.6); infinite unless tau < 1
    tight_bound: float  # finite if |correlation| off the diagonal sums to under 1 in every row
    order: int
    tau: float  # the sum of |correlation| off the diagonal
    sigma: float  # the root of the product of the E f_j^2
    ranks: tuple[int, ...]  # not centred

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
    """H_order(x), in the shape of x."""
    return _shaped_as(x, _core.hermite_polynomial(whole_number("order", order), _points(x)))


def coefficients(f: RealFunction, order: int, *, breakpoints: ArrayLike = ()) -> Floats:
    """G_0..G_order, for an order up to 250.

    The error of G_j is about 1e-14 sqrt(j! E f(Z)^2). A coefficient below that is given as 0.
    """
    order = whole_number("order", order)
    return _core.hermite_coefficients(OnArrays("f", f), order, _breaks(breakpoints))


def evaluate(coefficients: ArrayLike, x: ArrayLike) -> Floats:
    """The sum of G_j H_j(x) / j!, in the shape of x."""
    values = _core.hermite_evaluate(to_vector(coefficients, "coefficients"), _points(x))
    return _shaped_as(x, values)


def rank(f: RealFunction, *, centered: bool = True, breakpoints: ArrayLike = ()) -> int:
    """The least j with G_j != 0, from j = 1 if `centered` and from j = 0 if not."""
    return _core.hermite_rank(OnArrays("f", f), flag("centered", centered), _breaks(breakpoints))


def transformed_memory(f: RealFunction, d: float, *, breakpoints: ArrayLike = ()) -> float:
    """The memory of f(Z_t), for Gaussian Z_t with variance 1 and memory 0 <= d < 1/2.

    It is 1/2 - rank(f) (1/2 - d), or 0, for short memory, where that is negative.
    """
    return _core.hermite_memory(OnArrays("f", f), real_number("d", d), _breaks(breakpoints))


def cross_moment(
    functions: Iterable[RealFunction],
    correlation: ArrayLike,
    *,
    order: int | None = None,
    tol: float = 1e-10,
    breakpoints: ArrayLike = (),
) -> CrossMoment:
    """E f_1(Z_1) ... f_J(Z_J) for standard normal Z_j.

    `correlation` is their matrix, or one number for every pair. The series is summed to `order`,
    or until the rest is under `tol`. That is absolute, and is multiplied by sigma where sigma < 1.
    A series that does not die out, or that has too many terms, is refused.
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
