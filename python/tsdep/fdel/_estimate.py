"""The ratio at one theta, and the estimate that maximises it."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._errors import InputError, emit
from tsdep._input.series import read_series
from tsdep._options import Missing, Rng, flag, real_number, real_numbers
from tsdep.fdel._calibration import Method, read_calibration
from tsdep.fdel._equations import Equations, checked_equations
from tsdep.fdel._fit import Fit
from tsdep.fdel._problem import Problem
from tsdep.fdel._ratio_test import ParameterTest


def _tapered_share(taper: float | str | None) -> float:
    if not isinstance(taper, str):
        return 0.0 if taper is None else real_number("taper", taper)
    if taper != "cosine":
        raise InputError(f"taper is {taper!r}; give 'cosine', or a share of the series from 0 to 1")
    return 1.0


def log_ratio(
    x: ArrayLike,
    equations: Equations,
    theta: ArrayLike,
    *,
    density_based: bool = False,
    taper: float | Literal["cosine"] | None = None,
    missing: Missing = "raise",
) -> float:
    """-4 log R at theta, or -2 log R if density based; inf outside the convex hull.

    At the true theta it tends to chi-square, with a degree of freedom for each equation.
    """
    built = checked_equations(equations)._build()
    values = np.array(real_numbers("theta", theta))
    density_based = flag("density_based", density_based)
    sample = read_series({"x": x}, missing)
    ratio, notes = _core.fdel_log_ratio(
        sample.values[0], built, values, density_based, sample.names[0], _tapered_share(taper)
    )
    emit(sample.notes, notes)
    return ratio


def fit(
    x: ArrayLike,
    equations: Equations,
    *,
    density_based: bool = False,
    taper: float | Literal["cosine"] | None = None,
    calibration: Method = "auto",
    draws: int | None = None,
    rng: Rng = None,
    missing: Missing = "raise",
) -> Fit:
    """The maximum empirical likelihood estimate, from which tests and intervals follow.

    The chi-square limit is slow to set in. So calibration="auto" simulates under each hypothesis
    where few ordinates carry the equations, as in a short series or at a sharp peak, and otherwise
    takes the limit, with an allowance for clustered volatility. "asymptotic" is always chi-square,
    and "simulated" always draws at the estimate. Any method of the result takes its own.

    `taper` is the share of the series to taper with a cosine bell, or "cosine" for all of it. It
    stops a strong peak from leaking into the rest of the spectrum.
    """
    equations = checked_equations(equations)
    density_based = flag("density_based", density_based)
    share = _tapered_share(taper)
    options = read_calibration(calibration, draws, rng)
    sample = read_series({"x": x}, missing)
    name = sample.names[0]
    problem = Problem(sample.values[0].copy(), equations, density_based, name, options, taper=share)
    raw = problem.solved().fields()
    raw["warnings"] = emit(sample.notes, raw["warnings"], problem.solved().cautions(options))
    if test := problem.solved().overidentification(options):
        test["warnings"] = emit(test["warnings"])
    return Fit(
        name=name,
        equations=equations._description,
        density_based=density_based,
        calibration=calibration,
        overidentification=ParameterTest(name, "all the equations hold", **test) if test else None,
        _problem=problem,
        taper=share,
        **raw,
    )
