"""The ratio at one theta, and the estimate that maximises it."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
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


@documented
def log_ratio(
    x: ArrayLike,
    equations: Equations,
    theta: ArrayLike,
    *,
    density_based: bool = False,
    taper: float | Literal["cosine"] | None = None,
    missing: Missing = "raise",
) -> float:
    """Compute the empirical likelihood ratio statistic at one theta.

    At the true theta it tends to chi-square, with a degree of freedom for each equation.

    Parameters
    ----------
    $argument.series
    $argument.equations
    theta : array_like
        A value for each parameter.
    $argument.density_based
    $argument.cosine_taper
    $argument.missing

    Returns
    -------
    float
        ``-4 log R``, or ``-2 log R`` if density based. It is infinite where no weights on the
        periodogram satisfy the equations.

    Raises
    ------
    $warning.input

    Warns
    -----
    $warning.wanders
    AssumptionWarning
        If the memory is too long for the equations, or their target is not zero and either the
        ratio is plain or the innovations are not Gaussian.
    $warning.rows

    References
    ----------
    $paper.nordman_lahiri

    Examples
    --------
    $example.autoregression
    >>> [round(fdel.log_ratio(x, fdel.autocorrelation(1), rho), 1) for rho in (0.3, 0.5)]
    [32.3, 2.5]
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


@documented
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
    """Estimate parameters of the spectrum by maximum empirical likelihood.

    Tests, intervals and regions follow from the result, with no model for the distribution of the
    data.

    Parameters
    ----------
    $argument.series
    $argument.equations
    $argument.density_based
    $argument.cosine_taper
    calibration : {"auto", "asymptotic", "simulated", "mixture"}
        The law behind the result's p-values and critical values. Its methods can take another.

        - ``"auto"``: simulation under each hypothesis where few ordinates carry the equations, as
          in a short series or at a sharp peak, and otherwise as for ``"mixture"``.
        - ``"asymptotic"``: the chi-square limit, which is slow to set in.
        - ``"simulated"``: the statistic's law on series that are drawn at the estimate.
        - ``"mixture"``: the limit with an allowance for clustered volatility. Where that does not
          cluster it is chi-square, and is reported as "asymptotic".
    $argument.draws
    $argument.missing

    Returns
    -------
    Fit
        The estimate, with methods for tests, intervals and regions.

    Raises
    ------
    $warning.input

    Warns
    -----
    $warning.wanders
    AssumptionWarning
        If the memory is too long for the equations; if their target is not zero and either the
        ratio is plain or the innovations are not Gaussian; or if the calibration is
        ``"asymptotic"`` and the volatility clusters.
    ConvergenceWarning
        If the search fails or ends at a bound, or the equations do not identify theta.
    $warning.rows

    References
    ----------
    $paper.nordman_lahiri

    Examples
    --------
    >>> from tsdep import ARFIMA, fdel, simulate
    >>> x = simulate.arfima(2000, d=0.2, ar=[-0.3], rng=0)
    >>> fit = fdel.fit(x, fdel.whittle_score(ARFIMA(1)))
    >>> fit.names, fit.params.round(2).tolist()
    (('d', 'ar1'), [0.19, -0.33])
    >>> fit.test_subset({"d": 0.0}).pvalue < 0.01  # is there long memory?
    True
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
