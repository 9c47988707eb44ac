"""The ratio at one theta, and the estimate that maximises it."""

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._errors import emit
from tsdep._input.series import read_series
from tsdep._options import Rng, flag, real_numbers
from tsdep.fdel._calibration import read_calibration
from tsdep.fdel._equations import Equations, checked_equations
from tsdep.fdel._fit import Fit
from tsdep.fdel._problem import Problem
from tsdep.fdel._ratio_test import ParameterTest


def log_ratio(
    x: ArrayLike,
    equations: Equations,
    theta: ArrayLike,
    *,
    density_based: bool = False,
    missing: str = "raise",
) -> float:
    """-4 log R at theta, or -2 log R if density based; inf outside the convex hull.

    At the true theta it tends to chi-square, with a degree of freedom for each equation.
    """
    built = checked_equations(equations)._build()
    values = np.array(real_numbers("theta", theta))
    density_based = flag("density_based", density_based)
    sample = read_series({"x": x}, missing)
    ratio, notes = _core.fdel_log_ratio(
        sample.values[0], built, values, density_based, sample.names[0]
    )
    emit(sample.notes, notes)
    return ratio


def fit(
    x: ArrayLike,
    equations: Equations,
    *,
    density_based: bool = False,
    calibration: str = "asymptotic",
    draws: int | None = None,
    rng: Rng = None,
    missing: str = "raise",
) -> Fit:
    """The maximum empirical likelihood estimate, from which tests and intervals follow.

    They use the chi-square limit. It is slow to set in, so for a short series or a sharp spectral
    peak choose calibration="simulated", here or in any method of the result.
    """
    equations = checked_equations(equations)
    density_based = flag("density_based", density_based)
    options = read_calibration(calibration, draws, rng)
    sample = read_series({"x": x}, missing)
    name = sample.names[0]
    problem = Problem(sample.values[0].copy(), equations, density_based, name, options)
    raw = problem.solved().fields()
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    if test := problem.solved().overidentification(options):
        test["warnings"] = emit(test["warnings"])
    return Fit(
        name=name,
        equations=equations._description,
        density_based=density_based,
        calibration=calibration,
        overidentification=ParameterTest(name, "all the equations hold", **test) if test else None,
        _problem=problem,
        **raw,
    )
