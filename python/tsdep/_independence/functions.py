"""The five tests. Lag k pairs x[t+k] with y[t], so at a positive lag y leads.

With `clean`, each test takes the series' shocks, as `tsdep.clean` gives them. `given` is one
further series or several, whose present and past are allowed for.
"""

from typing import Any

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._cleaning.request import read_pair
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
    """Shao's test of no correlation at any lag, which holds under long memory.

    Each DFT is divided by the root of its spectrum. With r(h) the circular cross-correlation of the
    results, the statistic is (n sum_h K(h/B)^2 r(h)^2 - B s(K)) / sqrt(2 B d(K)).

    `model` is one model or a pair, by default ARFIMA(p="auto"); a function of angular frequency is
    a known spectrum. The bandwidth B is floor(3 n^0.3) unless given. This whitening smears lags:
    use hong_test to learn which series leads.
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
    """Hong's characteristic-function test, which finds nonlinear dependence too, in linear time.

    I(j) is the weighted squared distance between the joint characteristic function of the residuals
    at lag j and the product of their marginal ones. The statistic is
    sum_j K(j/M)^2 ((n - |j|) I(j) - C) / sqrt(2 D sum_j K(j/M)^4).

    In `moments`, 0 looks at a series' whole distribution and m >= 1 at its m-th power: (2, 2) tests
    for linked volatility, and (1, 0) asks whether y moves the mean of x. `weight` is "gaussian" or
    "laplace", with standard deviation `scale`. The bandwidth M is floor(3 n^0.2) unless given.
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
    """Hong's Q: n sum_j K(j/M)^2 r(j)^2 of the residual cross-correlations, standardised.

    `prewhiten` is "ar" (order by BIC), an order, a pair of orders, "arfima" (a fractional
    difference, then AR) or None. `direction` is "both", "x_leads" (lags below 0) or "y_leads".
    The bandwidth M is floor(3 n^0.2) unless given.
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
    """Haugh's S* = n^2 sum_j r(j)^2 / (n - |j|), or S = n sum_j r(j)^2 with modified=False.

    The sums run over the residual cross-correlations up to `max_lag`, by default floor(3 n^0.2).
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
    """Koch and Yang's r* = n sum_j (r(j) + ... + r(j + span))^2.

    It favours weak dependence of one sign that is spread over neighbouring lags, up to `max_lag`,
    by default floor(3 n^0.2).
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
