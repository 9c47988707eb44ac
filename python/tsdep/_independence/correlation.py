"""The sample cross-correlation function."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tsdep import _core
from tsdep._cleaning.record import Cleaning, cleaning_facts
from tsdep._cleaning.request import read_pair
from tsdep._errors import emit
from tsdep._independence import wording
from tsdep._independence.settings import Prewhiten, checked_settings
from tsdep._options import Floats, MissingOrMask, flag
from tsdep._output.plots.lags import draw_correlogram
from tsdep._output.result import Result
from tsdep._output.summary import Summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class CrossCorrelation(Result):
    """The correlation of x[t + lag] with y[t].

    Of independent series, 95% of the values lie within -+`band` if one series is white, and within
    -+`adjusted_band` (Bartlett's formula) if both are autocorrelated. `robust_band` has a
    half-width for each lag, which holds under any pattern of variance if one series is
    uncorrelated. It is None only in a result that release 0.1.0 stored.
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

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The cross-correlogram, with its bands."""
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
    """sum_t x[t+k] y[t] / n of the standardised series, so at a positive lag k, y leads.

    `max_lag` is floor(10 log10 n) unless given. `prewhiten`, `clean` and `given` are as in
    hong_test.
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
