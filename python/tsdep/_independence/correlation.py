"""The sample cross-correlation function."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tsdep import _core
from tsdep._cleaning.record import Cleaning, cleaning_facts
from tsdep._cleaning.request import read_pair
from tsdep._docs import documented
from tsdep._errors import emit
from tsdep._independence import wording
from tsdep._independence.settings import Prewhiten, checked_settings
from tsdep._options import Floats, MissingOrMask, flag
from tsdep._output.plots.lags import draw_correlogram
from tsdep._output.result import Result
from tsdep._output.summary import Summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@documented
@dataclass(frozen=True, eq=False)
class CrossCorrelation(Result):
    """The result of ``cross_correlation``: the correlation of ``x[t + lag]`` with ``y[t]``.

    Attributes
    ----------
    $field.names
    lags : numpy.ndarray
        From ``-max_lag`` to ``max_lag``. At a positive lag y leads.
    values : numpy.ndarray
        The correlation at each of ``lags``.
    band : float
        The half-width that holds 95% of the values of independent series, if one of them is white.
    adjusted_band : float
        The same if both are autocorrelated, by Bartlett's formula.
    peak_lag : int
        The lag of the largest absolute value.
    $field.max_lag
    $field.nobs
    $field.filters
    $field.warnings
    robust_band : numpy.ndarray or None
        A half-width for each lag, which holds under any pattern of variance if one series is
        uncorrelated: use it for returns. None only in a result that release 0.1.0 stored.
    $field.cleaning

    Examples
    --------
    $example.delayed
    >>> result = tsdep.cross_correlation(x, y, prewhiten="ar", max_lag=3)
    >>> result.lags[abs(result.values) > result.band].tolist()
    [2]
    """

    names: tuple[str, str]
    lags: NDArray[np.int64] = field(repr=False)
    values: Floats = field(repr=False)
    band: float
    adjusted_band: float
    peak_lag: int
    max_lag: int
    nobs: int
    prewhiten: Prewhiten
    orders: tuple[int, int]
    memory: tuple[float, float]
    warnings: tuple[str, ...]
    robust_band: Floats | None = field(default=None, repr=False)
    cleaning: tuple[Cleaning, Cleaning] | None = field(default=None, repr=False)

    @documented
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the correlations, with their bands.

        Parameters
        ----------
        $argument.ax

        Returns
        -------
        $field.axes

        Examples
        --------
        $example.delayed
        >>> ax = tsdep.cross_correlation(x, y).plot()
        """
        after = "" if self.prewhiten is None else ", prewhitened"
        title = f"Cross-correlation of {' and '.join(self.names)}{after}"
        return draw_correlogram(
            ax,
            self.lags,
            self.values,
            self.adjusted_band,
            self.band,
            self.names,
            title,
            self.robust_band,
        )

    def _summary(self) -> Summary:
        peak = self.values[self.max_lag + self.peak_lag]
        paragraphs = [
            f"The correlation is largest, at {peak:.3f}, where "
            f"{wording.timing(self.names, self.peak_lag)}.",
            f"Between unrelated series as persistent as these, 1 value in 20 would lie beyond "
            f"+-{self.adjusted_band:.3f} by chance. To judge all lags at once, use a test.",
        ]
        robust = 0 if self.robust_band is None else self.robust_band[self.max_lag + self.peak_lag]
        if robust > 1.1 * self.adjusted_band:
            paragraphs.append(
                f"Large values of the two series meet at that lag, which widens its band to "
                f"+-{robust:.3f}."
            )
        facts = [
            ("observations", f"{self.nobs:,}"),
            ("lags", f"up to {self.max_lag}"),
            ("prewhitening", wording.filters(self.names, self.prewhiten, self.orders, self.memory)),
            *cleaning_facts(self.cleaning),
        ]
        title = f"Cross-correlation of {self.names[0]} and {self.names[1]}"
        return Summary(title, paragraphs, facts, warnings=self.warnings)


@documented
def cross_correlation(
    x: ArrayLike,
    y: ArrayLike,
    *,
    max_lag: int | None = None,
    prewhiten: Prewhiten = None,
    clean: bool = False,
    given: Any = None,
    missing: MissingOrMask = "raise",
) -> CrossCorrelation:
    """Compute the correlation of two series at each lag, with bands for what chance gives.

    At lag k it is ``sum_t x[t + k] y[t] / n``, of the standardised series. Unlike the tests, it
    does not prewhiten unless asked.

    Parameters
    ----------
    $argument.pair
    max_lag : int, optional
        The longest lag, below n; by default ``floor(10 log10 n)``.
    $argument.prewhiten
    $argument.clean
    $argument.given
    $argument.missing_or_mask

    Returns
    -------
    CrossCorrelation
        The correlations and their bands.

    Raises
    ------
    $warning.input

    Warns
    -----
    $warning.pair

    See Also
    --------
    tsdep.hong_test : Judges all lags at once.

    Examples
    --------
    $example.macro
    >>> result = tsdep.cross_correlation(jobless, growth, max_lag=2)
    >>> result.values.round(2).tolist()
    [-0.11, -0.36, -0.69, -0.56, -0.43]
    """
    fields = checked_settings({"max_lag": max_lag, "prewhiten": prewhiten})
    clean = flag("clean", clean)
    sample, request = read_pair(x, y, clean, given, missing)
    raw = _core.cross_correlation(
        sample.values[0],
        sample.values[1],
        sample.names,
        fields["max_lag"],
        fields["prewhiten"],
        clean,
        request and request.options,
    )
    if request and "cleaning" in raw:
        raw["cleaning"] = request.records(sample.names, raw["cleaning"])
    fields.update(raw, names=tuple(sample.names), max_lag=len(raw["lags"]) // 2)
    fields["warnings"] = emit(sample.notes, raw["warnings"])
    return CrossCorrelation(**fields)
