"""Empirical likelihood for independent rows."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._errors import ConvergenceWarning, InputError, emit, note
from tsdep._input.arrays import to_floats
from tsdep._options import Floats
from tsdep._output.result import Result
from tsdep._output.summary import Summary


@dataclass(frozen=True, eq=False)
class EmpiricalLikelihood(Result):
    """The weights 1 / (n (1 + multiplier @ z[i])) that give the rows of z mean zero.

    Outside the convex hull there are none: `log_ratio` is -inf, `converged` is False, the weights
    are zero, and `multiplier` is a unit vector that no row points against.
    """

    log_ratio: float  # log R, at most 0
    weights: Floats = field(repr=False)
    multiplier: Floats
    rank: int  # of the columns: the degrees of freedom of -2 log R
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
    """Owen's empirical likelihood that the rows of z have mean zero. A 1-D z is one column.

    R is the largest product of n w[i] over weights w that sum to 1 and satisfy w @ z = 0.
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
