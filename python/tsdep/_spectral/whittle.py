"""Whittle estimation of a parametric spectrum."""

import dataclasses
import functools
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._docs import documented
from tsdep._errors import emit
from tsdep._input.arrays import to_floats
from tsdep._input.series import read_series
from tsdep._options import Floats, Missing, Objective, real_number
from tsdep._output.plots import spectra
from tsdep._output.result import Result
from tsdep._output.summary import Summary
from tsdep._spectral.models import ARFIMA, ARMA, Model, checked_model
from tsdep._spectral.spectra import periodogram

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@documented
@dataclass(frozen=True, eq=False)
class WhittleResult(Result):
    """The result of ``whittle``: a fitted spectrum.

    Attributes
    ----------
    $field.name
    model : ARFIMA, ARMA, FGN or CustomModel
        The model, with the chosen order filled in.
    objective : str
        What was minimised.
    params : dict of str to float
        The estimates by name, ending with ``sigma2``.
    stderr : dict of str to float
        Their standard errors, which are infinite if the data do not identify the parameters. Only
        that of ``sigma2`` assumes Gaussian innovations.
    cov : numpy.ndarray
        Their covariance matrix, in the order of ``params``.
    aic : float
        Akaike's criterion, from Whittle's likelihood.
    bic : float
        Schwarz's criterion, from the same.
    converged : bool
        Whether the search ended at a minimum.
    at_bound : tuple of str
        What ended at a bound: "d", "hurst", "ar", "ma" or a custom parameter's name.
    $field.nobs
    $field.warnings

    Examples
    --------
    $example.long_memory
    >>> fit = tsdep.whittle(x)
    >>> round(fit.params["d"], 2), round(fit.stderr["d"], 3), fit.converged
    (0.28, 0.018, True)
    """

    name: str
    model: Model
    objective: Objective
    params: dict[str, float]
    stderr: dict[str, float]
    cov: Floats = field(repr=False)
    aic: float
    bic: float
    converged: bool
    at_bound: tuple[str, ...]
    nobs: int
    warnings: tuple[str, ...]
    _series: Floats | None = field(default=None, repr=False)  # for the plot

    @documented
    def conf_int(self, level: float = 0.95) -> dict[str, tuple[float, float]]:
        """Give a normal interval for each parameter.

        Parameters
        ----------
        $argument.confidence

        Returns
        -------
        dict
            The lower and the upper end, by the parameter's name.

        Examples
        --------
        $example.long_memory
        >>> [round(end, 2) for end in tsdep.whittle(x).conf_int()["d"]]
        [0.24, 0.31]
        """
        level = real_number("level", level)
        return {
            name: _core.normal_interval(value, self.stderr[name], level)
            for name, value in self.params.items()
        }

    @documented
    def spectrum(self, freq: ArrayLike) -> Floats:
        """Evaluate the fitted spectral density.

        Parameters
        ----------
        freq : array_like
            Angular frequencies, in radians for each step.

        Returns
        -------
        numpy.ndarray
            In the shape of ``freq``; a number for a number.

        Examples
        --------
        $example.long_memory
        >>> tsdep.whittle(x).spectrum([0.01, 0.1, 1.0]).round(2).tolist()
        [1.99, 0.56, 0.16]
        """
        frequencies = to_floats(np.atleast_1d(freq), "freq")
        params = np.array(list(self.params.values()))
        return _core.model_spectrum(self.model, params, frequencies).reshape(np.shape(freq))[()]

    @documented
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the fitted spectrum over the periodogram.

        Parameters
        ----------
        $argument.ax

        Returns
        -------
        $field.axes

        Examples
        --------
        $example.long_memory
        >>> ax = tsdep.whittle(x).plot()
        """
        raw = None if self._series is None else periodogram(self._series)
        ordinates = None if raw is None else (raw.frequencies, raw.values)
        title = f"{self.model} fitted to {self.name}"
        return spectra.plot_fit(ax, self.spectrum, self.nobs, ordinates, title)

    def _summary(self) -> Summary:
        table = [["parameter", "estimate", "std. error", "95% interval"]]
        for name, (lower, upper) in self.conf_int().items():
            numbers = [f"{self.params[name]:.4g}", f"{self.stderr[name]:.3g}"]
            table.append([name, *numbers, f"{lower:.4g} to {upper:.4g}"])
        facts = [
            ("observations", f"{self.nobs:,}"),
            ("objective", self.objective),
            ("AIC, BIC", f"{self.aic:.1f}, {self.bic:.1f}"),
            ("converged", "yes" if self.converged else "no"),
        ]
        title = f"Whittle fit of {self.model} to {self.name}"
        return Summary(title, facts=facts, table=table, warnings=self.warnings)


def whittle_result(
    raw: dict[str, Any],
    name: str,
    model: Model,
    objective: Objective,
    warnings: tuple[str, ...],
    series: Floats | None = None,
) -> WhittleResult:
    names = raw["names"]
    if isinstance(model, ARFIMA | ARMA) and model.p == "auto":
        model = _with_order(model, len(names) - model.q - 1 - isinstance(model, ARFIMA))
    return WhittleResult(
        name,
        model,
        objective,
        dict(zip(names, raw["params"], strict=True)),
        dict(zip(names, raw["stderr"], strict=True)),
        raw["cov"],
        raw["aic"],
        raw["bic"],
        raw["converged"],
        tuple(raw["at_bound"]),
        raw["nobs"],
        warnings,
        series,
    )


@functools.lru_cache(maxsize=256)
def _with_order(model: ARFIMA | ARMA, p: int) -> Model:
    return dataclasses.replace(model, p=p)


@documented
def whittle(
    x: ArrayLike,
    model: Model | None = None,
    *,
    objective: Objective = "whittle",
    missing: Missing = "raise",
) -> WhittleResult:
    """Fit a model of the spectrum by Whittle's method.

    The fit uses the periodogram at the Fourier frequencies strictly between 0 and pi, so the mean
    does not matter.

    Parameters
    ----------
    $argument.series
    model : ARFIMA, ARMA, FGN or CustomModel, optional
        By default ``ARFIMA("auto")``, whose autoregressive order BIC chooses.
    $argument.objective
    $argument.missing

    Returns
    -------
    WhittleResult
        The estimates, with their standard errors.

    Raises
    ------
    $warning.input

    Warns
    -----
    $warning.wanders
    ConvergenceWarning
        If the fit does not converge, ends at a bound, or has a parameter that the data do not
        identify. Its standard errors do not hold then.
    DataWarning
        If ``sigma2`` is beyond double precision, or rows were lost, filled in or reordered.

    See Also
    --------
    tsdep.local_whittle : The memory alone, with no model.
    tsdep.fdel.goodness_of_fit : Whether the model fits.

    References
    ----------
    - Whittle, P. (1953). Estimation and information in stationary time series. Arkiv för Matematik
      2, 423-434.
    - Fox, R. and Taqqu, M. S. (1986). Large-sample properties of parameter estimates for strongly
      dependent stationary Gaussian time series. Annals of Statistics 14, 517-532.

    Examples
    --------
    >>> import tsdep
    >>> x = tsdep.simulate.arfima(2000, d=0.3, ar=[-0.4], rng=0)
    >>> {name: round(value, 2) for name, value in tsdep.whittle(x).params.items()}
    {'d': 0.29, 'ar1': -0.43, 'sigma2': 0.98}
    """
    model = checked_model(model)
    sample = read_series({"x": x}, missing)
    raw = _core.whittle(sample.values[0], model, objective, sample.names[0])
    warnings = emit(sample.notes, raw["warnings"])
    return whittle_result(raw, sample.names[0], model, objective, warnings, sample.values[0].copy())
