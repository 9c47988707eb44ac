"""The narrow-band estimate against its bandwidth."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from tsdep._options import Floats
from tsdep._output.plots import MAIN, MUTED, axes, label, literal, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_POINTS = 4000


def plot_path(
    ax: "Axes | None",
    paths: Floats,
    *,
    regressors: Sequence[str],
    thetas: Floats,
    slopes: Floats,
    bandwidth: int,
    power: int,
    title: str,
) -> "Axes":
    ax = axes(ax)
    spaced = np.geomspace(1, len(paths), _MOST_POINTS).round().astype(int)
    m = np.union1d(spaced, [bandwidth])
    handles, labels = [], []
    for name, path, theta, ols in zip(regressors, paths.T, thetas, slopes, strict=True):
        (line,) = ax.plot(m, path[m - 1], linewidth=1.4, color=MAIN if len(thetas) == 1 else None)
        ax.plot(bandwidth, theta, "o", color=line.get_color())
        ax.axhline(ols, color=line.get_color(), linestyle="--", linewidth=1)
        handles.append(line)
        labels.append(f"{literal(short(name))}: {theta:.3g} (OLS, dashed: {ols:.3g})")
    handles.append(ax.axvline(bandwidth, color=MUTED, linestyle=":", linewidth=1))
    labels.append(f"chosen m = {bandwidth:,}")
    ax.set_xscale("log")
    ax.legend(handles, labels, frameon=False, fontsize="small", ncols=1 + len(labels) // 12)
    estimate = "theta" if power == 1 else f"theta = beta^{power}"
    return label(ax, title, "bandwidth m (number of frequencies)", estimate)
