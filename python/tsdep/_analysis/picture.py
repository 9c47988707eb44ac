"""The picture that goes with a report."""

import io
import warnings
from typing import TYPE_CHECKING, Any

from tsdep._analysis.findings import Check, Findings
from tsdep._analysis.wording import tested_names
from tsdep._errors import TsdepWarning
from tsdep._independence.correlation import cross_correlation
from tsdep._output.plots import ACCENT, MAIN, figure, label, literal, short
from tsdep._output.plots.delays import draw_delays, lags_in_time
from tsdep._output.plots.lags import draw_contributions
from tsdep._output.plots.series import draw_series, time_label
from tsdep._output.summary import format_pvalue

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_SIZE = (10, 7)
_NARROW_SIZE = (5.2, 13)
_TITLES = {
    "linear": "Linear dependence",
    "volatility": "Dependence in volatility",
    "general": "Dependence of any kind",
}


def plot_report(report: Findings, ax: "Axes | None") -> "Axes":
    if ax is None:
        return _draw(report, figure(*_SIZE))
    return _draw_check(report, report._main_check(), ax)


def as_svg(report: Findings, *, narrow: bool = False) -> bytes:
    """Drawn without pyplot, so that no window opens and no figure is left behind."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    svg = io.BytesIO()
    # The browser sets the text, in fonts that cover more scripts than matplotlib's.
    style: Any = {"svg.fonttype": "none", "svg.hashsalt": "tsdep", "text.usetex": False}
    with rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        canvas = Figure(figsize=_NARROW_SIZE if narrow else _SIZE, layout="constrained")
        _draw(report, canvas, columns=1 if narrow else 2)
        canvas.savefig(svg, format="svg", dpi=150, metadata={"Date": None})
    return svg.getvalue()


def _draw(report: Findings, canvas: "Figure", columns: int = 2) -> "Axes":
    panels = canvas.subplots(4 // columns, columns, gridspec_kw={"hspace": 0.06})
    series, linear, *others = panels.flat
    _draw_series(report, series)
    _draw_correlations(report, linear)
    for ax, kind in zip(others, ("volatility", "general"), strict=True):
        if kind in report.checks:
            _draw_check(report, report.checks[kind], ax)
        else:
            ax.set_axis_off()
    main: Axes = linear
    return main


def _draw_correlations(report: Findings, ax: "Axes") -> "Axes":
    correlations, peak = report._correlations, None
    if correlations is None:  # stored by release 0.1.0
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", TsdepWarning)  # the report has given them
            correlations = cross_correlation(*report._series, prewhiten="ar").values
    if report.finding == "linear" and report.effect_interval is not None:
        peak = report.peak_lag, report.effect_interval
    draw_delays(ax, correlations, report.nobs, peak, tested_names(report))
    return lags_in_time(ax, report._time_step())


def _draw_series(report: Findings, ax: "Axes") -> None:
    for side, name, values, color in zip(
        "xy", tested_names(report), report._series, (MAIN, ACCENT), strict=True
    ):
        entry = literal(f"{side}: {short(name, 40)}")
        draw_series(ax, report._index, values, color=color, alpha=0.8, label=entry)
    low, high = ax.get_ylim()
    ax.set_ylim(low, high + 0.2 * (high - low))  # room for the legend
    ax.legend(loc="upper left", frameon=False, fontsize="small")
    label(
        ax, "The series as tested", time_label(report._index), "standard deviations from the mean"
    )


def _draw_check(report: Findings, check: Check, ax: "Axes") -> "Axes":
    title = f"{_TITLES[check.kind]} (adjusted p {format_pvalue(check.adjusted_logpvalue)})"
    peak = check.peak_lag if check.adjusted_pvalue <= report.level else None
    draw_contributions(ax, check.lags, check.contributions, peak, tested_names(report), title)
    return lags_in_time(ax, report._time_step())
