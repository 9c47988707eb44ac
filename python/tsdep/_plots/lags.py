"""Pictures over lags."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from tsdep._independence.correlation import CrossCorrelation
from tsdep._independence.results import LagTestResult
from tsdep._options import Floats
from tsdep._plots import ACCENT, MAIN, MUTED, axes, label, short
from tsdep._summary import format_pvalue

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_correlogram(result: CrossCorrelation, ax: "Axes | None") -> "Axes":
    ax = axes(ax)
    band, plain = result.adjusted_band, result.band
    ax.axhspan(-band, band, color=MUTED, alpha=0.25, linewidth=0, label="95% band if unrelated")
    if abs(band / plain - 1) > 0.1:
        ax.axhline(
            plain, color=MUTED, linestyle="--", linewidth=1, label="the same for white noise"
        )
        ax.axhline(-plain, color=MUTED, linestyle="--", linewidth=1)
    _stems(ax, result.lags, result.values, np.abs(result.values) > band)
    ax.legend(frameon=False, fontsize="small")
    after = "" if result.prewhiten is None else ", prewhitened"
    title = f"Cross-correlation of {' and '.join(result.names)}{after}"
    return label(ax, title, _lag_label(result.names), "correlation")


def plot_contributions(result: LagTestResult, ax: "Axes | None") -> "Axes":
    ax = axes(ax)
    # A kernel without an end reaches every lag, but the far ones add next to nothing.
    size = np.abs(result.contributions)
    reach = np.abs(result.lags[size >= 1e-3 * size.max()]).max()
    near = np.abs(result.lags) <= max(reach, 20)
    lags = result.lags[near]
    marked = (lags == result.peak_lag) & (result.pvalue <= 0.05)
    _stems(ax, lags, result.contributions[near], marked)
    title = f"Dependence of {' and '.join(result.names)} by lag"
    title += f" (p {format_pvalue(result.logpvalue)})"
    return label(ax, title, _lag_label(result.names), "contribution to the statistic")


def _stems(ax: "Axes", lags: NDArray[np.int64], values: Floats, marked: NDArray[np.bool_]) -> None:
    from matplotlib.ticker import MaxNLocator

    colors = np.where(marked, ACCENT, MAIN).tolist()
    many = len(lags) > 200
    ax.axhline(0, color="black", linewidth=0.6)
    ax.vlines(lags, 0, values, colors=colors, linewidth=0.6 if many else 1.6, rasterized=many)
    if not many:
        ax.scatter(lags, values, s=14, c=colors, zorder=3)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))


def _lag_label(names: tuple[str, str]) -> str:
    return f"lag\nbelow 0: {short(names[0])} leads; above 0: {short(names[1])} leads"
