"""Empirical likelihood profiles and regions."""

from typing import TYPE_CHECKING

import numpy as np

from tsdep._plots import ACCENT, MAIN, axes, label, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from tsdep.fdel import Fit, Interval, Region


def plot_profile(fit: "Fit", interval: "Interval", ax: "Axes | None") -> "Axes":
    ax = axes(ax)
    centre, error = interval.estimate, fit.stderr[fit.names.index(interval.name)]
    lower = interval.lower if np.isfinite(interval.lower) else centre - 10 * error
    upper = interval.upper if np.isfinite(interval.upper) else centre + 10 * error
    margin = 0.3 * (upper - lower)
    grid = np.union1d(np.linspace(lower - margin, upper + margin, 101), [lower, centre, upper])
    ratios = fit.profile(interval.name, grid)
    caption = f"{100 * interval.level:g}% interval: {interval._span()}"
    ax.axvspan(lower, upper, color=MAIN, alpha=0.12, linewidth=0, label=caption)
    ax.plot(grid, np.where(np.isfinite(ratios), ratios, np.nan), color=MAIN)
    caption = f"critical value ({interval.calibration})"
    ax.axhline(interval.critical_value, color="0.4", linestyle="--", linewidth=1, label=caption)
    ax.plot(centre, 0, "o", color=MAIN, clip_on=False, label=f"estimate: {centre:.4g}")
    ax.set_ylim(0, 2.5 * interval.critical_value)
    ax.legend(loc="upper center", frameon=False)
    title = f"Empirical likelihood of {interval.name} in {fit.name}"
    return label(ax, title, short(interval.name), "profile ratio statistic")


def plot_region(result: "Region", ax: "Axes | None") -> "Axes":
    ax = axes(ax)
    finite = np.isfinite(result.boundary).all(axis=1)
    x, y = result.boundary[finite].T
    caption = f"{100 * result.level:g}% region ({result.calibration})"
    ax.fill(x, y, facecolor=(MAIN, 0.15), edgecolor=MAIN, label=caption)
    cut = np.array(result.edges)[finite] == "bound"
    if cut.any():
        ax.plot(x[cut], y[cut], ".", color=ACCENT, label="cut off by a bound")
    ax.plot(*result.estimate, "o", color=MAIN, label="estimate")
    low, high = ax.get_ylim()
    ax.set_ylim(low, high + 0.15 * (high - low))  # room for the legend, which ignores filled areas
    ax.legend(loc="upper center", ncols=3, frameon=False)
    return label(ax, "Empirical likelihood region", *map(short, result.names))
