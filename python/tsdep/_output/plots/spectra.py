"""Pictures over frequency."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from tsdep._options import Floats
from tsdep._output.plots import ACCENT, MAIN, MUTED, axes, label, literal, short

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Density: TypeAlias = Callable[[Floats], Floats]

_FREQUENCY = "frequency (radians per step)"


def plot_periodogram(
    ax: "Axes | None", frequencies: Floats, moduli: Floats, names: Sequence[str]
) -> "Axes":
    ax = axes(ax)
    _ordinates(ax, frequencies, moduli, MAIN)
    kind = "Periodogram" if len(names) == 1 else "Modulus of the cross-periodogram"
    return label(ax, f"{kind} of {' and '.join(names)}", _FREQUENCY, "power")


def plot_fit(
    ax: "Axes | None",
    spectrum: Density,
    nobs: int,
    periodogram: tuple[Floats, Floats] | None,
    title: str,
) -> "Axes":
    ax = axes(ax)
    frequencies = np.geomspace(2 * np.pi / nobs, np.pi, 2000)
    if periodogram is not None:
        _ordinates(ax, *periodogram, MUTED)
    ax.loglog(frequencies, spectrum(frequencies), color=ACCENT, label="fitted spectrum")
    ax.legend(loc="lower left", frameon=False)
    return label(ax, title, _FREQUENCY, "power")


def plot_whitening(
    ax: "Axes | None",
    names: Sequence[str],
    fits: Sequence[tuple[str, Density] | None],
    nobs: int,
    title: str,
) -> "Axes":
    """Each fit is its model's name and its shape, or None for a known spectrum."""
    ax = axes(ax)
    frequencies = np.geomspace(2 * np.pi / nobs, np.pi, 2000)
    sides = zip("xy", names, fits, (MAIN, ACCENT), ("-", "--"), strict=True)
    for side, name, fit, color, style in sides:
        if fit is None:
            ax.plot([], [], " ", label=literal(f"{side}: {short(name)}, known, so not fitted"))
            continue
        model, shape = fit
        entry = literal(f"{side}: {short(name)}, {model}")
        ax.loglog(frequencies, shape(frequencies), style, color=color, label=entry)
    ax.legend(frameon=False)
    return label(ax, title, _FREQUENCY, "power, relative to the innovations")


def plot_smoothed(
    ax: "Axes | None",
    frequencies: Floats,
    spectrum: Floats,
    coherence: Floats | None,
    names: str,
) -> "Axes":
    ax = axes(ax)
    ax.set_xlim(0, np.pi)
    ax.set_xticks(np.linspace(0, np.pi, 5), ["0", "π/4", "π/2", "3π/4", "π"])
    if coherence is None:
        ax.plot(frequencies, spectrum, color=MAIN)
        # Some kernels can give a negative estimate, which a logarithmic axis would hide.
        ax.set_yscale("log" if spectrum.min() > 0 else "linear")
        return label(ax, f"Smoothed spectrum of {names}", _FREQUENCY, "power")
    ax.plot(frequencies, coherence, color=MAIN)
    ax.fill_between(frequencies, coherence, color=MAIN, alpha=0.12, linewidth=0)
    ax.set_ylim(0, 1.02)
    return label(ax, f"Coherence of {names}", _FREQUENCY, "squared coherence")


def _ordinates(ax: "Axes", frequencies: Floats, values: Floats, color: str) -> None:
    many = len(values) > 2000
    ax.plot(
        frequencies,
        values,
        ".",
        markersize=1.5 if many else 4,
        color=color,
        label="periodogram",
        rasterized=many,
    )
    ax.set_xscale("log")
    if values.max() > 0:
        ax.set_yscale("log", nonpositive="mask")
