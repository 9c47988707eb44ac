"""Empirical likelihood for independent rows."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
from tsdep._errors import ConvergenceWarning, InputError, emit, note
from tsdep._input.arrays import to_floats
from tsdep._options import Floats
from tsdep._output.result import Result
from tsdep._output.summary import Summary


@documented
@dataclass(frozen=True, eq=False)
class EmpiricalLikelihood(Result):
    """The result of ``empirical_likelihood``: the weights that give the rows of z mean zero.

    Attributes
    ----------
    log_ratio : float
        log R, which is at most 0. Outside the convex hull it is minus infinity.
    weights : numpy.ndarray
        ``1 / (n (1 + multiplier @ z[i]))`` for each row i. Outside the hull they are zero.
    multiplier : numpy.ndarray
        The Lagrange multiplier. Outside the hull it is a unit vector that no row points against.
    rank : int
        The number of independent columns, and so the degrees of freedom of ``-2 log R``.
    inside_hull : bool
        Whether zero lies inside the convex hull of the rows, so that there are such weights.
    converged : bool
        Whether they were found. False outside the hull.
    iterations : int
        The number of Newton steps.
    $field.warnings

    Examples
    --------
    >>> from tsdep import fdel
    >>> result = fdel.empirical_likelihood([1.0, 2.0, 3.0])
    >>> result.inside_hull, result.log_ratio
    (False, -inf)
    """

    log_ratio: float
    weights: Floats = field(repr=False)
    multiplier: Floats
    rank: int
    inside_hull: bool
    converged: bool
    iterations: int
    warnings: tuple[str, ...]

    def _summary(self) -> Summary:
        facts = [
            ("-2 log R", f"{abs(2 * self.log_ratio):.6g}"),
            ("rows", f"{len(self.weights):,}"),
            ("independent columns", f"{self.rank} of {len(self.multiplier)}"),
            ("converged", "yes" if self.converged else "no"),
        ]
        outside = "Zero is not inside the convex hull of the rows: no weights give them mean zero."
        paragraphs = [] if self.inside_hull else [outside]
        return Summary("Empirical likelihood", paragraphs, facts, warnings=self.warnings)


def empirical_likelihood(z: ArrayLike) -> EmpiricalLikelihood:
    """Compute Owen's empirical likelihood that independent rows have mean zero.

    R is the largest product of ``n w[i]`` over weights w that sum to 1 and satisfy ``w @ z = 0``.
    If the mean is zero, ``-2 log R`` tends to chi-square.

    Parameters
    ----------
    z : array_like
        A row for each observation, and up to 400 columns of any scale. A 1-D z is one column.

    Returns
    -------
    EmpiricalLikelihood
        log R, and the weights.

    Raises
    ------
    InputError
        If z is empty, too large or not finite, or has over two dimensions.

    Warns
    -----
    ConvergenceWarning
        If zero lies too near the edge of the convex hull of the rows.

    References
    ----------
    - Owen, A. B. (1990). Empirical likelihood confidence regions. Annals of Statistics 18, 90-120.

    Examples
    --------
    >>> from tsdep import fdel
    >>> result = fdel.empirical_likelihood([-1.0, 3.0])
    >>> result.weights.round(6).tolist(), round(-2 * result.log_ratio, 3)
    ([0.75, 0.25], 0.575)
    """
    if isinstance(z, np.ndarray) and z.size > _core.FDEL_MAX_VALUES:
        raise InputError(
            f"z has {z.size} values, over the limit of {_core.FDEL_MAX_VALUES}; use fewer rows"
        )
    rows = to_floats(z, "z")
    if rows.ndim not in (1, 2):
        raise InputError(
            f"z has shape {rows.shape}; give a row for each observation and a column for each "
            "equation"
        )
    raw = _core.fdel_empirical_likelihood(rows if rows.ndim == 2 else rows[:, None])
    stalled = raw["inside_hull"] and not raw["converged"]
    message = "zero is too near the edge of the convex hull to converge; log R is lower than shown."
    warnings = emit([note(ConvergenceWarning, message)] if stalled else [])
    return EmpiricalLikelihood(**raw, warnings=warnings)
