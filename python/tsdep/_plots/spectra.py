"""Pictures over frequency."""

import dataclasses
from typing import TYPE_CHECKING

import numpy as np

from tsdep._independence.results import SpectralTestResult
from tsdep._options import Floats
from tsdep._plots import ACCENT, MAIN, MUTED, axes, label, literal, short
from tsdep._spectra import Periodogram, SmoothedSpectrum, periodogram
from tsdep._summary import format_pvalue
from tsdep._whittle import WhittleResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_FREQUENCY = "frequency (radians per step)"


def plot_periodogram(result: Periodogram, ax: "Axes | None") -> "Axes":
    ax = axes(ax)
    _ordinates(ax, result.frequencies, np.abs(result.values), MAIN)
    kind = "Periodogram" if len(result.names) == 1 else "Modulus of the cross-periodogram"
    return label(ax, f"{kind} of {' and '.join(result.names)}", _FREQUENCY, "power")


def plot_fit(result: WhittleResult, ax: "Axes | None") -> "Axes":
    ax = axes(ax)
    frequencies = np.geomspace(2 * np.pi / result.nobs, np.pi, 2000)
    if result._series is not None:
        raw = periodogram(result._series)
        _ordinates(ax, raw.frequencies, raw.values, MUTED)
    ax.loglog(frequencies, result.spectrum(frequencies), color=ACCENT, label="fitted spectrum")
    ax.legend(loc="lower left", frameon=False)
    return label(ax, f"{result.model} fitted to {result.name}", _FREQUENCY, "power")


def plot_whitening(result: SpectralTestResult, ax: "Axes | None") -> "Axes":
    ax = axes(ax)
    frequencies = np.geomspace(2 * np.pi / result.nobs, np.pi, 2000)
    sides = zip("xy", result.names, result.fits, (MAIN, ACCENT), ("-", "--"), strict=True)
    for side, name, fit, color, style in sides:
        if fit is None:
            ax.plot([], [], " ", label=literal(f"{side}: {short(name)}, known, so not fitted"))
            continue
        # The units of the two series differ; the shapes are what can be compared.
        unit = dataclasses.replace(fit, params=fit.params | {"sigma2": 2 * np.pi})
        entry = literal(f"{side}: {short(name)}, {fit.model}")
        ax.loglog(frequencies, unit.spectrum(frequencies), style, color=color, label=entry)
    ax.legend(frameon=False)
    title = f"Spectra removed before the test (p {format_pvalue(result.logpvalue)})"
    return label(ax, title, _FREQUENCY, "power, relative to the innovations")


def plot_smoothed(result: SmoothedSpectrum, ax: "Axes | None") -> "Axes":
    ax = axes(ax)
    names = " and ".join(result.names)
    ax.set_xlim(0, np.pi)
    ax.set_xticks(np.linspace(0, np.pi, 5), ["0", "π/4", "π/2", "3π/4", "π"])
    if result.coherence is None:
        ax.plot(result.frequencies, result.spectrum_x, color=MAIN)
        # Some kernels can give a negative estimate, which a logarithmic axis would hide.
        ax.set_yscale("log" if result.spectrum_x.min() > 0 else "linear")
        return label(ax, f"Smoothed spectrum of {names}", _FREQUENCY, "power")
    ax.plot(result.frequencies, result.coherence, color=MAIN)
    ax.fill_between(result.frequencies, result.coherence, color=MAIN, alpha=0.12, linewidth=0)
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
