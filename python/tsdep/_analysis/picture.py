"""The picture that goes with a report."""

import io
import warnings
from typing import TYPE_CHECKING, Any

from tsdep._analysis.findings import Check, Findings
from tsdep._analysis.wording import main_check, tested_names
from tsdep._errors import TsdepWarning
from tsdep._independence.correlation import cross_correlation
from tsdep._output.plots import ACCENT, MAIN, figure, label, literal, short
from tsdep._output.plots.lags import draw_contributions, draw_correlogram
from tsdep._output.summary import format_pvalue

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_SIZE = (10, 7)
_TITLES = {
    "linear": "Linear dependence",
    "volatility": "Dependence in volatility",
    "general": "Dependence of any kind",
}


def plot_report(report: Findings, ax: "Axes | None") -> "Axes":
    if ax is None:
        return _draw(report, figure(*_SIZE))
    return _draw_check(report, main_check(report), ax)


def as_svg(report: Findings) -> bytes:
    """Drawn without pyplot, so that no window opens and no figure is left behind."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    svg = io.BytesIO()
    # The browser sets the text, in fonts that cover more scripts than matplotlib's.
    style: Any = {"svg.fonttype": "none", "svg.hashsalt": "tsdep", "text.usetex": False}
    with rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        canvas = Figure(figsize=_SIZE, layout="constrained")
        _draw(report, canvas)
        canvas.savefig(svg, format="svg", dpi=150, metadata={"Date": None})
    return svg.getvalue()


def _draw(report: Findings, canvas: "Figure") -> "Axes":
    (series, linear), others = canvas.subplots(2, 2)
    names = tested_names(report)
    _draw_series(report, series)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", TsdepWarning)  # the report has given them
        correlation = cross_correlation(*report._series, prewhiten="ar")
    title = "Correlation, once each one's own past is removed"
    bands = correlation.adjusted_band, correlation.band
    draw_correlogram(linear, correlation.lags, correlation.values, *bands, names, title)
    for ax, kind in zip(others, ("volatility", "general"), strict=True):
        if kind in report.checks:
            _draw_check(report, report.checks[kind], ax)
        else:
            ax.set_axis_off()
    main: Axes = linear
    return main


def _draw_series(report: Findings, ax: "Axes") -> None:
    for side, name, values, color in zip(
        "xy", tested_names(report), report._series, (MAIN, ACCENT), strict=True
    ):
        entry = literal(f"{side}: {short(name, 40)}")
        many = len(values) > 2000
        ax.plot(values, color=color, linewidth=0.8, alpha=0.8, label=entry, rasterized=many)
    low, high = ax.get_ylim()
    ax.set_ylim(low, high + 0.2 * (high - low))  # room for the legend
    ax.legend(loc="upper left", frameon=False, fontsize="small")
    label(ax, "The series as tested", "step", "standard deviations from the mean")


def _draw_check(report: Findings, check: Check, ax: "Axes") -> "Axes":
    title = f"{_TITLES[check.kind]} (adjusted p {format_pvalue(check.adjusted_logpvalue)})"
    peak = check.peak_lag if check.adjusted_pvalue <= report.level else None
    return draw_contributions(
        ax, check.lags, check.contributions, peak, tested_names(report), title
    )
