"""Pictures of results. Import this package only inside a plot() method: it loads matplotlib."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def axes(ax: "Axes | None") -> "Axes":
    """The given axes, or those of a new figure."""
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("plots need matplotlib; run: pip install matplotlib") from None
    return pyplot.subplots(figsize=(7, 4), layout="constrained")[1]


def literal(text: str) -> str:
    """Text that matplotlib shows as it is, even with dollar signs in it."""
    return text.replace("$", r"\$")
