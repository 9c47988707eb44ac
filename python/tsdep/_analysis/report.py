"""From two series to an answer, in one call."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from tsdep import _core
from tsdep._analysis import picture, wording
from tsdep._analysis.findings import Check, Findings
from tsdep._cleaning.request import read_to_clean
from tsdep._errors import emit
from tsdep._input.seasons import Seasons
from tsdep._options import MissingOrMask, real_number, tidy, whole_number
from tsdep._output import html
from tsdep._output.summary import Summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Report(Findings):
    """What analyze() found. Each pair of values is for x, then y.

    `pvalue` tests independence, and allows for all the `checks`. `finding` is the key of the check
    that best explains a rejection at `level`, or None. `leader` is "x", "y", "both" or None, from
    the one-sided tests whose adjusted log p-values are in `lead_logpvalues`. `transforms` holds
    "none", "diff", "logdiff" or "detrend", and `memory` the local Whittle d after that.

    `main_leader` is the side that leads clearly more: "x", "y" or None. `peak_lag` is where the
    link is strongest, and is positive where y is ahead; `delay` is the same as a pandas.Timedelta,
    or None without dates. `effect` is the correlation of the two series' shocks at that lag, and
    `effect_interval` its 95% interval, which allows for the choice of the lag. `periods` are those
    of the seasons, in rows, and `cleaning` says all that was taken out of each series.
    """

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The series and their dependence by lag, in four panels; on given axes, the main one."""
        return picture.plot_report(self, ax)

    def to_html(self) -> str:
        """One self-contained HTML page, with the picture if matplotlib is installed."""
        try:
            image = html.image(picture.as_svg(self), "The series, and their dependence by lag")
        except ImportError:
            image = html.paragraph("For a picture here, run: pip install matplotlib")
        return html.page(self._summary(), image)

    def _summary(self) -> Summary:
        return wording.summary(self)


def analyze(
    x: ArrayLike,
    y: ArrayLike,
    *,
    level: float = 0.05,
    seasons: Seasons = "auto",
    max_lag: int | None = None,
    given: Any = None,
    missing: MissingOrMask = "raise",
) -> Report:
    """Are x and y related, how, and which one leads? Print the result for the answer in words.

    Each series is first cleaned as by `clean`, which explains `seasons` and `given`. One that
    wanders is differenced, with a NonstationarityWarning. Up to four tests then look for linear,
    volatility and general dependence at lags up to `max_lag`, by default n / 8, and Holm's method
    joins them in one p-value. `level` is the p-value that counts as evidence.
    """
    level = real_number("level", level)
    max_lag = None if max_lag is None else whole_number("max_lag", max_lag)
    sample, request = read_to_clean({"x": x, "y": y}, given, seasons, missing)
    values, names = sample.values, sample.names
    raw = _core.analyze(values[0], values[1], names, level, max_lag, request.options)
    raw["checks"] = {
        kind: Check._of(fields | {"kind": kind, "bandwidth": tidy(fields["bandwidth"])})
        for kind, fields in raw["checks"].items()
    }
    raw["cleaning"] = request.records(names, raw["cleaning"])
    raw["lead_logpvalues"] = raw["lead_logpvalues"] and tuple(raw["lead_logpvalues"])
    raw["warnings"] = emit(sample.notes, raw["warnings"])
    return Report(
        names=(names[0], names[1]),
        level=level,
        periods=(raw["cleaning"][0].periods, raw["cleaning"][1].periods),
        delay=request.clock and request.clock.duration(raw["peak_lag"]),
        given=request.given,
        _index=None if sample.index is None else sample.index[-len(raw["_series"][0]) :],
        _step=request.step,
        **raw,
    )
