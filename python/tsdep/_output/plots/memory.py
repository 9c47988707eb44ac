"""An estimate of memory against its bandwidth."""

from typing import TYPE_CHECKING

from tsdep._options import Floats
from tsdep._output.plots import ACCENT, MAIN, MUTED, axes, label

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_memory(ax: "Axes | None", path: Floats, *, bandwidth: int, d: float, title: str) -> "Axes":
    """`path` has rows of m, d and the two ends of its interval."""
    ax = axes(ax)
    m, estimates, lower, upper = path.T
    ax.fill_between(m, lower, upper, color=MAIN, alpha=0.12, linewidth=0, label="95% interval")
    ax.plot(m, estimates, color=MAIN, linewidth=1.4)
    ax.plot(bandwidth, d, "o", color=ACCENT, label=f"m = {bandwidth:,}: d = {d:.3f}")
    limits = ax.get_ylim()
    for landmark in (0, 0.5, 1):
        ax.axhline(landmark, color=MUTED, linestyle=":", linewidth=1)
    ax.set_ylim(limits)
    ax.set_xscale("log")
    ax.legend(frameon=False, fontsize="small")
    return label(ax, title, "bandwidth m (number of frequencies)", "memory d")
