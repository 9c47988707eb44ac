"""Periodograms and lag-window estimates of spectra."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tsdep import _core
from tsdep._errors import emit
from tsdep._input.series import Sample, read_series
from tsdep._options import Floats, Kernel, Missing, optional_real, tidy
from tsdep._output.plots import spectra
from tsdep._output.result import Result
from tsdep._output.summary import Summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Periodogram(Result):
    """Ordinates at the angular frequencies 2 pi j / n, j = 1..n//2; complex for two series."""

    names: tuple[str, ...]
    frequencies: Floats = field(repr=False)
    values: NDArray[Any] = field(repr=False)
    nobs: int
    warnings: tuple[str, ...]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The ordinates, or their moduli, on logarithmic axes."""
        return spectra.plot_periodogram(ax, self.frequencies, np.abs(self.values), self.names)

    def _summary(self) -> Summary:
        kind = "Periodogram" if len(self.names) == 1 else "Cross-periodogram"
        facts = [
            ("observations", f"{self.nobs:,}"),
            ("largest ordinate", _peak(self.frequencies, np.abs(self.values))),
        ]
        return Summary(f"{kind} of {' and '.join(self.names)}", (), facts, (), self.warnings)


@dataclass(frozen=True, eq=False)
class SmoothedSpectrum(Result):
    """Lag-window estimates at the periodogram's frequencies.

    `spectrum_y`, `cross_spectrum`, `coherence` (the squared one) and `phase` are None for a single
    series. Where y leads x by k steps, the phase is -k times the frequency.
    """

    names: tuple[str, ...]
    frequencies: Floats = field(repr=False)
    spectrum_x: Floats = field(repr=False)
    spectrum_y: Floats | None = field(repr=False)
    cross_spectrum: NDArray[np.complex128] | None = field(repr=False)
    coherence: Floats | None = field(repr=False)
    phase: Floats | None = field(repr=False)
    kernel: Kernel
    bandwidth: float
    nobs: int
    warnings: tuple[str, ...]

    @property
    def values(self) -> NDArray[Any]:
        """The smoothed periodogram: the spectrum of one series, or the cross-spectrum of two."""
        return self.spectrum_x if self.cross_spectrum is None else self.cross_spectrum

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The spectrum of one series, or the coherence of two."""
        names = " and ".join(self.names)
        return spectra.plot_smoothed(ax, self.frequencies, self.spectrum_x, self.coherence, names)

    def _summary(self) -> Summary:
        facts = [
            ("observations", f"{self.nobs:,}"),
            ("kernel", f"{self.kernel}, bandwidth {self.bandwidth:g}"),
            (f"peak of {self.names[0]}", _peak(self.frequencies, self.spectrum_x)),
        ]
        if self.spectrum_y is not None and self.coherence is not None:
            facts.append((f"peak of {self.names[1]}", _peak(self.frequencies, self.spectrum_y)))
            facts.append(("greatest coherence", _peak(self.frequencies, self.coherence)))
        title = f"Smoothed spectrum of {' and '.join(self.names)}"
        return Summary(title, facts=facts, warnings=self.warnings)


def periodogram(
    x: ArrayLike, y: ArrayLike | None = None, *, missing: Missing = "raise"
) -> Periodogram:
    """X(l) conj(Y(l)) / (2 pi n), with X(l) = sum_t x[t] exp(-i t l), and Y = X for one series."""
    sample, first, second = _one_or_two(x, y, missing)
    frequencies, values = _core.periodogram(first, second, sample.names)
    return Periodogram(tuple(sample.names), frequencies, values, len(first), emit(sample.notes))


def smoothed_spectrum(
    x: ArrayLike,
    y: ArrayLike | None = None,
    *,
    kernel: Kernel = "bartlett",
    bandwidth: float | None = None,
    missing: Missing = "raise",
) -> SmoothedSpectrum:
    """sum_h K(h / bandwidth) cov(x[t+h], y[t]) exp(-i h l) / (2 pi), with coherence and phase.

    The bandwidth is floor(3 n^0.3) unless given.
    """
    sample, first, second = _one_or_two(x, y, missing)
    bandwidth = optional_real("bandwidth", bandwidth)
    raw = _core.smoothed_spectrum(first, second, sample.names, kernel, bandwidth)
    if second is None:
        raw.update(spectrum_y=None, cross_spectrum=None, coherence=None, phase=None)
    raw.update(bandwidth=tidy(raw["bandwidth"]), warnings=emit(sample.notes, raw["warnings"]))
    return SmoothedSpectrum(names=tuple(sample.names), kernel=kernel, nobs=len(first), **raw)


def _one_or_two(
    x: ArrayLike, y: ArrayLike | None, missing: str
) -> tuple[Sample, Floats, Floats | None]:
    sample = read_series({"x": x} if y is None else {"x": x, "y": y}, missing)
    return sample, sample.values[0], None if y is None else sample.values[1]


def _peak(frequencies: Floats, heights: Floats) -> str:
    at = int(np.argmax(heights))
    period = 2 * math.pi / frequencies[at]
    return f"{heights[at]:.3g} at frequency {frequencies[at]:.3g} (a cycle of {period:.3g} steps)"
