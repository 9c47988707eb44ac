"""Pictures over time."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from tsdep._options import Floats
from tsdep._output.plots import ACCENT, MAIN, figure, label, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_series(ax: "Axes", index: Any, values: Floats, **style: Any) -> Any:
    """Against the index if that holds dates or numbers. Returns the positions on the axis."""
    times = _times(index, len(values))
    ax.plot(times, values, linewidth=0.8, rasterized=len(values) > 2000, **style)
    if times.dtype.kind == "M":
        from matplotlib import dates

        locator: Any = dates.AutoDateLocator(minticks=3, maxticks=8)  # type: ignore[no-untyped-call]
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    return times


def time_label(index: Any) -> str:
    if type(index).__name__ in ("DatetimeIndex", "PeriodIndex"):
        return ""
    return "step" if index is None or index.name is None else str(index.name)


def plot_cleaning(
    ax: "Axes | None", index: Any, values: Floats, shocks: Floats, breaks: Sequence[int], name: str
) -> "Axes":
    if ax is None:
        above, ax = figure(8, 5.5).subplots(2, sharex=True)
        times = draw_series(above, index, values, color=MAIN)
        for row in breaks:
            above.axvline(times[row], color=ACCENT, linestyle="--", linewidth=1)
        label(above, name + (", with its breaks" if breaks else ""), "", short(name))
    draw_series(ax, index, shocks, color=MAIN)
    return label(ax, f"The surprises in {name}", time_label(index), "normal score")


def _times(index: Any, count: int) -> Any:
    kind = type(index).__name__
    if kind == "PeriodIndex" and 1678 < index[0].year <= index[-1].year < 2262:
        return index.to_timestamp().to_numpy()
    if kind == "DatetimeIndex":
        return index.tz_localize(None).to_numpy()
    if index is not None and index.dtype.kind in "iuf" and index.is_monotonic_increasing:
        return index.to_numpy()
    return np.arange(count)
