"""Pictures, drawn from plain values. matplotlib is loaded only when one is drawn."""

import re
import textwrap
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MAIN = "#1f5fa8"
ACCENT = "#d1495b"
MUTED = "#9aa5b1"


def figure(width: float, height: float) -> "Figure":
    try:
        from matplotlib import pyplot
    except ImportError:
        raise ImportError("plots need matplotlib; run: pip install matplotlib") from None
    return pyplot.figure(figsize=(width, height), layout="constrained")


def axes(ax: "Axes | None") -> "Axes":
    """The given axes, or those of a new figure."""
    return figure(7, 4).subplots() if ax is None else ax


def literal(text: str) -> str:
    """Text that matplotlib shows as it is, even with dollar signs in it."""
    return re.sub("[\x00-\x09\x0b-\x1f]", " ", text).replace("$", r"\$")


def short(name: str, width: int = 28) -> str:
    """A name cut in the middle, since long ones tend to differ at their ends."""
    return name if len(name) <= width else f"{name[: width // 2]}…{name[1 - width // 2 :]}"


def label(ax: "Axes", title: str, x: str, y: str) -> "Axes":
    ax.set_title(literal(textwrap.fill(title, 70)), fontsize="medium")
    ax.set_xlabel(literal(x))
    ax.set_ylabel(literal(y))
    ax.spines[["top", "right"]].set_visible(False)
    return ax
