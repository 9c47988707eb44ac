"""Empirical likelihood profiles and regions."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from tsdep._options import Floats
from tsdep._output.plots import ACCENT, MAIN, axes, label, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_profile(
    ax: "Axes | None",
    profile: Callable[[Floats], Floats],
    *,
    parameter: str,
    series: str,
    centre: float,
    error: float,
    limits: tuple[float, float],
    caption: str,
    critical_values: tuple[float, float],
    calibration: str,
) -> "Axes":
    ax = axes(ax)
    lower = limits[0] if np.isfinite(limits[0]) else centre - 10 * error
    upper = limits[1] if np.isfinite(limits[1]) else centre + 10 * error
    margin = 0.3 * (upper - lower)
    grid = np.union1d(np.linspace(lower - margin, upper + margin, 101), [lower, centre, upper])
    ratios = profile(grid)
    ax.axvspan(lower, upper, color=MAIN, alpha=0.12, linewidth=0, label=caption)
    ax.plot(grid, np.where(np.isfinite(ratios), ratios, np.nan), color=MAIN)
    caption = f"critical value ({calibration})"
    steps = [grid[0], centre, centre, grid[-1]], np.repeat(critical_values, 2)
    ax.plot(*steps, color="0.4", linestyle="--", linewidth=1, label=caption)
    ax.plot(centre, 0, "o", color=MAIN, clip_on=False, label=f"estimate: {centre:.4g}")
    ax.set_ylim(0, 2.5 * max(critical_values))
    ax.legend(loc="upper center", frameon=False)
    title = f"Empirical likelihood of {parameter} in {series}"
    return label(ax, title, short(parameter), "profile ratio statistic")


def plot_region(
    ax: "Axes | None",
    boundary: Floats,
    edges: Sequence[str],
    estimate: Sequence[float] | Floats,
    names: Sequence[str],
    caption: str,
) -> "Axes":
    ax = axes(ax)
    finite = np.isfinite(boundary).all(axis=1)
    x, y = boundary[finite].T
    ax.fill(x, y, facecolor=(MAIN, 0.15), edgecolor=MAIN, label=caption)
    cut = np.array(edges)[finite] == "bound"
    if cut.any():
        ax.plot(x[cut], y[cut], ".", color=ACCENT, label="cut off by a bound")
    ax.plot(*estimate, "o", color=MAIN, label="estimate")
    low, high = ax.get_ylim()
    ax.set_ylim(low, high + 0.15 * (high - low))  # room for the legend, which ignores filled areas
    ax.legend(loc="upper center", ncols=3, frameon=False)
    return label(ax, "Empirical likelihood region", *map(short, names))
