"""The correlation of two series' surprises, out to long delays."""

from typing import TYPE_CHECKING

import numpy as np

from tsdep._options import Floats
from tsdep._output.plots import ACCENT
from tsdep._output.plots.lags import draw_correlogram
from tsdep._output.step import Step

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FEWEST_SHOWN = 30


def draw_delays(
    ax: "Axes",
    correlations: Floats,
    nobs: int,
    peak: tuple[int, tuple[float, float]] | None,
    names: tuple[str, str],
) -> "Axes":
    """`correlations` is centred on lag 0. `peak` is a lag, and the interval to draw there."""
    longest = len(correlations) // 2
    shown = min(longest, max(_FEWEST_SHOWN, 0 if peak is None else 3 * abs(peak[0]) // 2))
    lags, band = np.arange(-shown, shown + 1), 1.96 / np.sqrt(nobs)
    title = "Correlation of the surprises"
    draw_correlogram(ax, lags, correlations[longest + lags], band, band, names, title)
    if peak is not None:
        ax.plot(
            [peak[0]] * 2, peak[1], color=ACCENT, alpha=0.35, linewidth=7, solid_capstyle="butt"
        )
    return ax


def lags_in_time(ax: "Axes", step: Step | None) -> "Axes":
    """Relabels an axis of lags in the unit of the step."""
    if step is not None:
        from matplotlib.ticker import FuncFormatter

        unit, count = step.unit()
        ax.xaxis.set_major_formatter(FuncFormatter(lambda lag, _: f"{lag * count:g}"))
        ax.set_xlabel(ax.get_xlabel().replace("lag", f"lag in {unit}s", 1))
    return ax
