"""Pictures over lags."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tsdep._options import Floats
from tsdep._output.plots import ACCENT, MAIN, MUTED, axes, label, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_correlogram(
    ax: "Axes | None",
    lags: NDArray[np.int64],
    values: Floats,
    band: float,
    plain: float,
    names: tuple[str, str],
    title: str,
    robust: Floats | None = None,
) -> "Axes":
    """`band` holds 95% of the values of unrelated series, and `plain` those of white noise.

    `robust` allows for changes of variance at each lag, and is drawn if it is clearly wider.
    """
    ax = axes(ax)
    ax.axhspan(-band, band, color=MUTED, alpha=0.25, linewidth=0, label="95% band if unrelated")
    if abs(band / plain - 1) > 0.1:
        ax.axhline(
            plain, color=MUTED, linestyle="--", linewidth=1, label="the same for white noise"
        )
        ax.axhline(-plain, color=MUTED, linestyle="--", linewidth=1)
    marked = np.abs(values) > band
    if robust is not None and robust.max() > 1.25 * band:
        style: dict[str, Any] = {"color": MUTED, "linewidth": 1, "drawstyle": "steps-mid"}
        ax.plot(lags, robust, label="the same given the sizes of the values", **style)
        ax.plot(lags, -robust, **style)
        marked &= np.abs(values) > robust
    _stems(ax, lags, values, marked)
    ax.legend(frameon=False, fontsize="small")
    return label(ax, title, _lag_label(names), "correlation")


def draw_contributions(
    ax: "Axes | None",
    lags: NDArray[np.int64],
    contributions: Floats,
    marked_lag: int | None,
    names: tuple[str, str],
    title: str,
) -> "Axes":
    ax = axes(ax)
    # A kernel without an end reaches every lag, but the far ones add next to nothing.
    size = np.abs(contributions)
    reach = np.abs(lags[size >= 1e-3 * size.max()]).max()
    near = np.abs(lags) <= max(reach, 20)
    _stems(ax, lags[near], contributions[near], lags[near] == marked_lag)
    return label(ax, title, _lag_label(names), "contribution to the statistic")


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
    return f"lag (below 0: {short(names[0])} leads;\nabove 0: {short(names[1])} leads)"
