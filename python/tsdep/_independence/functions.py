"""The five tests of independence."""

from typing import Any

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._cleaning.request import read_pair
from tsdep._docs import documented
from tsdep._errors import emit
from tsdep._independence.results import (
    EcfTestResult,
    HaughTestResult,
    HongTestResult,
    KochYangTestResult,
    SpectralTestResult,
)
from tsdep._independence.settings import (
    Calibration,
    Direction,
    Prewhiten,
    Spectrum,
    Weight,
    checked_settings,
)
from tsdep._options import Kernel, MissingOrMask, Objective, tidy


@documented
def spectral_test(
    x: ArrayLike,
    y: ArrayLike,
    *,
    model: Spectrum | tuple[Spectrum, Spectrum] | None = None,
    objective: Objective = "whittle",
    kernel: Kernel = "bartlett",
    bandwidth: float | None = None,
    calibration: Calibration = "auto",
    clean: bool = False,
    given: Any = None,
    missing: MissingOrMask = "raise",
) -> SpectralTestResult:
    """Test that two series are uncorrelated at every lag, even under long memory.

    This is Shao's test. It whitens each series by a model of its spectrum, which smears a link over
    neighbouring lags: use ``hong_test`` to learn which series leads.

    Parameters
    ----------
    $argument.pair
    model : model, callable, or a pair of these, optional
        The spectra, one for both series or one for each. An ``ARFIMA``, ``ARMA``, ``FGN`` or
        ``CustomModel`` is fitted to each series by Whittle's method. A function of angular
        frequency is a known spectrum, up to a constant factor. By default ``ARFIMA("auto")``.
    $argument.objective
    $argument.kernel
    bandwidth : float, optional
        The width B of the kernel, in lags, from 1 to n - 1; by default ``floor(3 n^0.3)``.
    $argument.calibration
    $argument.clean
    $argument.given
    $argument.missing_or_mask

    Returns
    -------
    SpectralTestResult
        The statistic, its p-value and the two fits.

    Raises
    ------
    $warning.input

    Warns
    -----
    $warning.pair

    See Also
    --------
    tsdep.analyze : Several tests at once, with the answer in words.

    Notes
    -----
    Each series' Fourier transform is divided by the root of its spectrum. With r(h) the circular
    cross-correlation of the results, and s(K) and d(K) the integrals of ``K^2`` and ``K^4``, the
    statistic is::

        (n sum_h K(h/B)^2 r(h)^2 - B s(K)) / sqrt(2 B d(K))

    The theory is for linear processes with a memory between -1/2 and 1/2.

    References
    ----------
    - Shao, X. (2009). A generalized portmanteau test for independence between two stationary time
      series.

    Examples
    --------
    >>> import tsdep
    >>> x, y = tsdep.simulate.arfima(1000, d=0.4, size=2, rng=0)  # independent
    >>> round(tsdep.spectral_test(x, y).pvalue, 2)
    0.34
    >>> tsdep.spectral_test(x + 0.3 * y, y).pvalue < 1e-6
    True
    """
    fields = _run(
        "spectral",
        x,
        y,
        given,
        missing,
        clean=clean,
        model=model,
        objective=objective,
        kernel=kernel,
        bandwidth=bandwidth,
        calibration=calibration,
    )
    (x_fit, y_fit), (x_model, y_model) = fields.pop("fits"), fields.pop("model")
    fields["_fits"] = x_fit and (x_fit, x_model), y_fit and (y_fit, y_model)
    return SpectralTestResult._of(fields)


@documented
def ecf_test(
    x: ArrayLike,
    y: ArrayLike,
    *,
    moments: tuple[int, int] = (0, 0),
    weight: Weight = "gaussian",
    scale: float = 1.0,
    prewhiten: Prewhiten = "ar",
    kernel: Kernel = "bartlett",
    bandwidth: float | None = None,
    direction: Direction = "both",
    calibration: Calibration = "auto",
    clean: bool = False,
    given: Any = None,
    missing: MissingOrMask = "raise",
) -> EcfTestResult:
    """Test that two series are independent, against dependence of any shape.

    This is Hong's test by the empirical characteristic function. It finds links that leave no
    correlation, in a time that grows linearly with the length.

    Parameters
    ----------
    $argument.pair
    moments : pair of int, default (0, 0)
        What to look at in x and in y: 0 for the whole distribution, or m from 1 to 20 for the m-th
        power alone. ``(2, 2)`` tests for linked volatility, and ``(1, 0)`` asks whether y, in any
        way, moves the mean of x. A moment of 0 rules out ``calibration="studentized"``, and cannot
        mask gaps: it fills them with draws from the series' own autoregression, and warns.
    weight : {"gaussian", "laplace"}
        The density that weights the arguments of the characteristic function, for a moment of 0.
        Laplace's gives more weight to fine detail, and takes longer.
    scale : float, default 1.0
        The standard deviation of that density, from 0.001 to 100. A larger one looks at finer
        detail, and takes longer.
    $argument.prewhiten
    $argument.kernel
    $argument.lag_bandwidth
    $argument.direction
    $argument.calibration
    $argument.clean
    $argument.given
    $argument.missing_or_mask

    Returns
    -------
    EcfTestResult
        The statistic, its p-value, and the part that each lag contributes.

    Raises
    ------
    $warning.input

    Warns
    -----
    $warning.pair

    See Also
    --------
    tsdep.hong_test : The same weights on cross-correlations alone.

    Notes
    -----
    I(j) is the weighted squared distance between the joint characteristic function of the residuals
    at lag j and the product of their marginal ones. With C and 2 D the mean and the variance of
    ``(n - |j|) I(j)`` under independence, the statistic is::

        sum_j K(j/M)^2 ((n - |j|) I(j) - C) / sqrt(2 D sum_j K(j/M)^4)

    References
    ----------
    - Hong, Y. (2000). Testing for independence between two stationary time series via the empirical
      characteristic function. CEMA working paper 47.

    Examples
    --------
    Here x follows y by one step, yet the two are uncorrelated:

    >>> import numpy as np
    >>> import tsdep
    >>> y, noise = tsdep.simulate.arfima(1000, size=2, rng=0)
    >>> x = np.cos(2 * np.roll(y, 1)) + noise
    >>> round(tsdep.hong_test(x, y).pvalue, 2)
    0.4
    >>> result = tsdep.ecf_test(x, y)
    >>> result.pvalue < 1e-6, result.peak_lag
    (True, 1)
    """
    fields = _run(
        "ecf",
        x,
        y,
        given,
        missing,
        clean=clean,
        moments=moments,
        weight=weight,
        scale=scale,
        prewhiten=prewhiten,
        kernel=kernel,
        bandwidth=bandwidth,
        direction=direction,
        calibration=calibration,
    )
    fields["tolerance"] = _core.ECF_TOLERANCE if 0 in fields["moments"] else 0.0
    return EcfTestResult._of(fields)


@documented
def hong_test(
    x: ArrayLike,
    y: ArrayLike,
    *,
    prewhiten: Prewhiten = "ar",
    kernel: Kernel = "bartlett",
    bandwidth: float | None = None,
    direction: Direction = "both",
    calibration: Calibration = "auto",
    clean: bool = False,
    given: Any = None,
    missing: MissingOrMask = "raise",
) -> HongTestResult:
    """Test that two series are uncorrelated, with most weight on short lags, and see which leads.

    Parameters
    ----------
    $argument.pair
    $argument.prewhiten
    $argument.kernel
    $argument.lag_bandwidth
    $argument.direction
    $argument.calibration
    $argument.clean
    $argument.given
    $argument.missing_or_mask

    Returns
    -------
    HongTestResult
        The statistic, its p-value, and the part that each lag contributes.

    Raises
    ------
    $warning.input

    Warns
    -----
    $warning.pair

    See Also
    --------
    tsdep.ecf_test : Finds nonlinear dependence too.
    tsdep.cross_correlation : The correlations themselves.

    Notes
    -----
    With r(j) the cross-correlation of the residuals, Hong's Q is ``n sum_j K(j/M)^2 r(j)^2``, less
    its mean and over its standard deviation.

    References
    ----------
    - Hong, Y. (1996). Testing for independence between two covariance stationary time series.
      Biometrika 83, 615-625.

    Examples
    --------
    $example.delayed
    >>> result = tsdep.hong_test(x, y)
    >>> result.pvalue < 1e-6, result.peak_lag
    (True, 2)
    >>> round(tsdep.hong_test(x, y, direction="x_leads").pvalue, 2)
    0.99
    """
    fields = _run(
        "hong",
        x,
        y,
        given,
        missing,
        clean=clean,
        prewhiten=prewhiten,
        kernel=kernel,
        bandwidth=bandwidth,
        direction=direction,
        calibration=calibration,
    )
    return HongTestResult._of(fields)


@documented
def haugh_test(
    x: ArrayLike,
    y: ArrayLike,
    *,
    max_lag: int | None = None,
    modified: bool = True,
    prewhiten: Prewhiten = "ar",
    direction: Direction = "both",
    calibration: Calibration = "auto",
    clean: bool = False,
    given: Any = None,
    missing: MissingOrMask = "raise",
) -> HaughTestResult:
    """Test that two series are uncorrelated, with equal weight on every lag up to a limit.

    It suits a link at one distant lag, to which a kernel would give little weight.

    Parameters
    ----------
    $argument.pair
    max_lag : int, optional
        The longest lag, below n; by default ``floor(3 n^0.2)``.
    modified : bool, default True
        Whether to take ``S*``, which allows for the shorter overlap at longer lags, or plain ``S``.
    $argument.prewhiten
    $argument.direction
    $argument.calibration
    $argument.clean
    $argument.given
    $argument.missing_or_mask

    Returns
    -------
    HaughTestResult
        The statistic, its p-value, and the part that each lag contributes.

    Raises
    ------
    $warning.input

    Warns
    -----
    $warning.pair

    Notes
    -----
    With r(j) the cross-correlation of the residuals::

        S = n sum_j r(j)^2,    S* = n^2 sum_j r(j)^2 / (n - |j|)

    References
    ----------
    - Haugh, L. D. (1976). Checking the independence of two covariance-stationary time series: a
      univariate residual cross-correlation approach. Journal of the American Statistical
      Association 71, 378-385.

    Examples
    --------
    >>> import numpy as np
    >>> import tsdep
    >>> y, noise = tsdep.simulate.arfima(500, size=2, rng=0)
    >>> result = tsdep.haugh_test(0.5 * np.roll(y, 20) + noise, y, max_lag=24)
    >>> result.pvalue < 1e-3, result.peak_lag
    (True, 20)
    """
    fields = _run(
        "haugh",
        x,
        y,
        given,
        missing,
        clean=clean,
        max_lag=max_lag,
        modified=modified,
        prewhiten=prewhiten,
        direction=direction,
        calibration=calibration,
    )
    return HaughTestResult._of(fields)


@documented
def koch_yang_test(
    x: ArrayLike,
    y: ArrayLike,
    *,
    max_lag: int | None = None,
    span: int = 1,
    prewhiten: Prewhiten = "ar",
    calibration: Calibration = "auto",
    clean: bool = False,
    given: Any = None,
    missing: MissingOrMask = "raise",
) -> KochYangTestResult:
    """Test that two series are uncorrelated, against a weak link of one sign over many lags.

    Parameters
    ----------
    $argument.pair
    max_lag : int, optional
        The longest lag, below n and at most 1,000; by default ``floor(3 n^0.2)``.
    span : int, default 1
        Each square is that of the sum of ``span + 1`` neighbouring correlations. It runs from 0,
        which gives Haugh's S, to twice ``max_lag``.
    $argument.prewhiten
    $argument.calibration
    $argument.clean
    $argument.given
    $argument.missing_or_mask

    Returns
    -------
    KochYangTestResult
        The statistic, its p-value, and the part that each lag contributes.

    Raises
    ------
    $warning.input

    Warns
    -----
    $warning.pair

    Notes
    -----
    With r(j) the cross-correlation of the residuals, the statistic is::

        r* = n sum_j (r(j) + ... + r(j + span))^2

    Such sums magnify the trace of long memory that an autoregression leaves. On series that may
    have it, set ``prewhiten="arfima"``.

    References
    ----------
    - Koch, P. D. and Yang, S.-S. (1986). A method for testing the independence of two time series
      that accounts for a potential pattern in the cross-correlation function. Journal of the
      American Statistical Association 81, 533-544.

    Examples
    --------
    >>> import numpy as np
    >>> import tsdep
    >>> y, noise = tsdep.simulate.arfima(1000, size=2, rng=0)
    >>> x = noise + 0.08 * sum(np.roll(y, lag) for lag in range(1, 9))
    >>> tsdep.koch_yang_test(x, y, span=7).pvalue < 1e-3
    True
    """
    fields = _run(
        "koch_yang",
        x,
        y,
        given,
        missing,
        clean=clean,
        max_lag=max_lag,
        span=span,
        prewhiten=prewhiten,
        calibration=calibration,
    )
    return KochYangTestResult._of(fields | {"direction": "both"})


def _run(
    test: str, x: ArrayLike, y: ArrayLike, given: Any, missing: str, **options: Any
) -> dict[str, Any]:
    """The settings and the findings together, with those chosen automatically filled in."""
    fields = checked_settings(options)
    sample, request = read_pair(x, y, fields["clean"], given, missing)
    raw = _core.pair_test(
        sample.values[0], sample.values[1], sample.names, test, fields, request and request.options
    )
    del fields["clean"]
    fields["max_lag" if "max_lag" in fields else "bandwidth"] = tidy(raw.pop("bandwidth"))
    if "moments" not in options:
        raw.pop("ranks", None)
    if request and "cleaning" in raw:
        raw["cleaning"] = request.records(sample.names, raw["cleaning"])
    fields.update(raw, names=tuple(sample.names), warnings=emit(sample.notes, raw["warnings"]))
    return fields
