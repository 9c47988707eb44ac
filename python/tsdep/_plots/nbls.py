"""The narrow-band estimate against its bandwidth."""

from typing import TYPE_CHECKING

import numpy as np

from tsdep._plots import MAIN, MUTED, axes, label, literal, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from tsdep._nbls import NblsResult

_MOST_POINTS = 4000


def plot_path(result: "NblsResult", ax: "Axes | None") -> "Axes":
    ax = axes(ax)
    paths = result.path.reshape(len(result.path), -1)
    spaced = np.geomspace(1, len(paths), _MOST_POINTS).round().astype(int)
    m = np.union1d(spaced, [result.bandwidth])
    thetas, slopes = np.atleast_1d(result.theta), np.atleast_1d(result.ols)
    handles, labels = [], []
    for name, path, theta, ols in zip(result.names[1:], paths.T, thetas, slopes, strict=True):
        (line,) = ax.plot(m, path[m - 1], linewidth=1.4, color=MAIN if len(thetas) == 1 else None)
        ax.plot(result.bandwidth, theta, "o", color=line.get_color())
        ax.axhline(ols, color=line.get_color(), linestyle="--", linewidth=1)
        handles.append(line)
        labels.append(f"{literal(short(name))}: {theta:.3g} (OLS, dashed: {ols:.3g})")
    handles.append(ax.axvline(result.bandwidth, color=MUTED, linestyle=":", linewidth=1))
    labels.append(f"chosen m = {result.bandwidth:,}")
    ax.set_xscale("log")
    ax.legend(handles, labels, frameon=False, fontsize="small", ncols=1 + len(labels) // 12)
    estimate = "theta" if result.power == 1 else f"theta = beta^{result.power}"
    return label(ax, result._title(), "bandwidth m (number of frequencies)", estimate)
