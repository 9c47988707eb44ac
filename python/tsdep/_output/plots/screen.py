"""The heat map of a screen."""

import math
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from tsdep._options import Floats
from tsdep._output.plots import figure, label, literal, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_SHOWN = 500
_MOST_NAMED = 40
# The colours run from p = 0.05 to p = 1e-10 at most.
_LEAST_DIGITS, _MOST_DIGITS = -math.log10(0.05), 10


def plot_heat_map(
    ax: "Axes | None",
    pairs: NDArray[Any],
    labels: Sequence[Hashable],
    *,
    xs: Sequence[Hashable],
    ys: Sequence[Hashable],
    symmetric: bool,
    effects: bool,
    kind: str,
    title: str,
) -> "Axes":
    """The columns x and y of `pairs` are positions in `labels`. `kind` names the p-values."""
    ax = figure(7.5, 6.5).subplots() if ax is None else ax
    rows = _shown(pairs, labels, xs)
    columns = _shown(pairs, labels, ys)
    adjusted = _matrix(pairs, "adjusted_pvalue", len(labels), rows, columns, symmetric)
    digits = -np.log10(np.maximum(adjusted, 1e-300))
    if effects and np.array_equal(rows, columns):
        order = _grouped(-_matrix(pairs, "logpvalue", len(labels), rows, rows, symmetric), digits)
        rows = columns = rows[order]
        digits = digits[np.ix_(order, order)]
    if effects:
        _draw_effects(ax, _matrix(pairs, "effect", len(labels), rows, columns, symmetric), digits)
    else:
        _draw_digits(ax, digits, kind)
    for axis, shown, turn in ((ax.yaxis, rows, 0), (ax.xaxis, columns, 90)):
        if len(shown) <= _MOST_NAMED:
            names = [literal(short(str(labels[i]))) for i in shown]
            axis.set_ticks(range(len(shown)), names, rotation=turn, fontsize="small")
        else:
            axis.set_ticks([])
    label(ax, title, _side("y", len(columns), len(ys)), _side("x", len(rows), len(xs)))
    if ax.get_legend():
        ax.set_title(ax.get_title(), fontsize="medium", pad=22)
    return ax


def _draw_digits(ax: "Axes", digits: Floats, kind: str) -> None:
    from matplotlib import colormaps
    from matplotlib.colors import ListedColormap

    top = min(_MOST_DIGITS, max(2, math.ceil(np.nanmax(digits, initial=0))))
    blues = ListedColormap(colormaps["Blues"](np.linspace(0.35, 1, 128)))
    colors = blues.with_extremes(bad="#e4e4e4", under="white")
    image = ax.imshow(digits, cmap=colors, vmin=_LEAST_DIGITS, vmax=top, aspect="auto")
    bar = ax.figure.colorbar(image, ax=ax, label=kind, extend="both", shrink=0.8)
    ticks = {_LEAST_DIGITS: "0.05"}
    ticks |= {float(k): f"1e-{k}" for k in range(2, top + 1, 1 + top // 7)}
    bar.set_ticks(list(ticks), labels=list(ticks.values()))


def _draw_effects(ax: "Axes", effects: Floats, digits: Floats) -> None:
    from matplotlib import colormaps
    from matplotlib.colors import ListedColormap

    shown = np.where(digits < _LEAST_DIGITS, 0, effects)
    top = max(0.1, float(np.nanmax(np.abs(shown), initial=0)))
    shades = colormaps["RdBu"](np.linspace(0, 1, 255))
    shades[127] = 1
    colors = ListedColormap(shades).with_extremes(bad="#e4e4e4")
    image = ax.imshow(shown, cmap=colors, vmin=-top, vmax=top, aspect="auto")
    ax.figure.colorbar(image, ax=ax, label="correlation of the surprises", shrink=0.8)
    # A link in volatility, say, has next to no correlation.
    faint = np.argwhere((digits >= _LEAST_DIGITS) & (np.abs(shown) < 0.1 * top))
    size, meaning = min(20, 4000 / len(shown) ** 1.5), "linked, with little correlation"
    ax.scatter(faint[:, 1], faint[:, 0], s=size, color="0.2", label=meaning)
    if len(faint):
        ax.legend(
            loc="lower right",
            bbox_to_anchor=(1, 1),
            frameon=False,
            fontsize="small",
            borderaxespad=0,
        )


def _grouped(evidence: Floats, digits: Floats) -> NDArray[Any]:
    """Prim's order over the discoveries: next comes the column most tied to those so far."""
    strength = np.where(digits >= _LEAST_DIGITS, evidence, 0.0)
    strength = np.maximum(strength, strength.T)
    best = strength.max(axis=1)
    pull, left, order = np.zeros(len(best)), np.ones(len(best), dtype=bool), []
    while left.any():
        choice = pull if (pull[left] > 0).any() else best
        order.append(int(np.where(left, choice, -1).argmax()))
        left[order[-1]] = False
        pull = np.maximum(pull, strength[order[-1]])
    return np.array(order)


def _side(side: str, shown: int, count: int) -> str:
    if shown < count:
        return f"{side}: the {shown} of {count:,} series with the smallest p-values"
    return side if count <= _MOST_NAMED else f"{side}: {count} series"


def _shown(
    pairs: NDArray[Any], labels: Sequence[Hashable], wanted: Sequence[Hashable]
) -> NDArray[Any]:
    """The positions of these series, or of those among them that have the strongest links."""
    position = {one: i for i, one in enumerate(labels)}
    chosen = np.array([position[one] for one in wanted])
    if len(chosen) <= _MOST_SHOWN:
        return chosen
    best = np.full(len(position), np.inf)
    for side in ("x", "y"):
        np.minimum.at(best, pairs[side], pairs["logpvalue"])
    return chosen[np.sort(np.argsort(best[chosen], kind="stable")[:_MOST_SHOWN])]


def _matrix(
    pairs: NDArray[Any],
    field: str,
    count: int,
    rows: NDArray[Any],
    columns: NDArray[Any],
    symmetric: bool,
) -> Floats:
    """One field for the series that are shown, without the whole matrix, which may be vast."""
    row_of, column_of = np.full((2, count), -1)
    row_of[rows], column_of[columns] = np.arange(len(rows)), np.arange(len(columns))
    values = np.full((len(rows), len(columns)), np.nan)
    for x, y in [("x", "y"), ("y", "x")][: 1 + symmetric]:
        i, j = row_of[pairs[x]], column_of[pairs[y]]
        kept = (i >= 0) & (j >= 0)
        values[i[kept], j[kept]] = pairs[field][kept]
    return values
