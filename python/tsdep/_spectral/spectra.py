"""Periodograms and lag-window estimates of spectra."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tsdep import _core
from tsdep._docs import documented
from tsdep._errors import emit
from tsdep._input.series import Sample, read_series
from tsdep._options import Floats, Kernel, Missing, optional_real, tidy
from tsdep._output.plots import spectra
from tsdep._output.result import Result
from tsdep._output.summary import Summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@documented
@dataclass(frozen=True, eq=False)
class Periodogram(Result):
    """The result of ``periodogram``.

    Attributes
    ----------
    names : tuple of str
        The name of the series, or the names of both.
    frequencies : numpy.ndarray
        The angular frequencies ``2 pi j / n``, for j from 1 to ``n // 2``.
    values : numpy.ndarray
        The ordinate at each: real for one series, and complex for two.
    $field.nobs
    $field.warnings

    Examples
    --------
    >>> import tsdep
    >>> result = tsdep.periodogram([1, 3, 2, 5])
    >>> result.frequencies.round(2).tolist(), result.values.round(2).tolist()
    ([1.57, 3.14], [0.2, 0.99])
    """

    names: tuple[str, ...]
    frequencies: Floats = field(repr=False)
    values: NDArray[Any] = field(repr=False)
    nobs: int
    warnings: tuple[str, ...]

    @documented
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the ordinates, or their moduli, on logarithmic axes.

        Parameters
        ----------
        $argument.ax

        Returns
        -------
        $field.axes

        Examples
        --------
        $example.climate
        >>> ax = tsdep.periodogram(sea).plot()
        """
        return spectra.plot_periodogram(ax, self.frequencies, np.abs(self.values), self.names)

    def _summary(self) -> Summary:
        kind = "Periodogram" if len(self.names) == 1 else "Cross-periodogram"
        facts = [
            ("observations", f"{self.nobs:,}"),
            ("largest ordinate", _peak(self.frequencies, np.abs(self.values))),
        ]
        return Summary(f"{kind} of {' and '.join(self.names)}", (), facts, (), self.warnings)


@documented
@dataclass(frozen=True, eq=False)
class SmoothedSpectrum(Result):
    """The result of ``smoothed_spectrum``.

    Attributes
    ----------
    values : numpy.ndarray
        The spectrum of one series, or the cross-spectrum of two.
    names : tuple of str
        The name of the series, or the names of both.
    frequencies : numpy.ndarray
        The angular frequencies ``2 pi j / n``, for j from 1 to ``n // 2``.
    spectrum_x : numpy.ndarray
        The spectrum of x at each.
    spectrum_y : numpy.ndarray or None
        That of y. This and the next three are None for a single series.
    cross_spectrum : numpy.ndarray or None
        The complex cross-spectrum.
    coherence : numpy.ndarray or None
        The squared coherence, from 0 to 1.
    phase : numpy.ndarray or None
        The angle of the cross-spectrum. Where y leads x by k steps, it is -k times the frequency.
    $field.kernel
    $field.nobs
    $field.warnings

    Examples
    --------
    The phase gives the delay:

    $example.delayed
    >>> result = tsdep.smoothed_spectrum(x, y)
    >>> print(np.median(-result.phase[:100] / result.frequencies[:100]).round())
    2.0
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
    @documented
    def values(self) -> NDArray[Any]:
        """The spectrum of one series, or the cross-spectrum of two.

        Examples
        --------
        $example.climate
        >>> result = tsdep.smoothed_spectrum(sea)
        >>> result.values is result.spectrum_x
        True
        """
        return self.spectrum_x if self.cross_spectrum is None else self.cross_spectrum

    @documented
    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the spectrum of one series, or the coherence of two.

        Parameters
        ----------
        $argument.ax

        Returns
        -------
        $field.axes

        Examples
        --------
        $example.macro
        >>> ax = tsdep.smoothed_spectrum(jobless, growth).plot()
        """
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


@documented
def periodogram(
    x: ArrayLike, y: ArrayLike | None = None, *, missing: Missing = "raise"
) -> Periodogram:
    """Compute the periodogram of one series, or the cross-periodogram of two.

    It is ``X(l) conj(Y(l)) / (2 pi n)``, with ``X(l) = sum_t x[t] exp(-i t l)``, and Y = X for one
    series. Frequency zero is left out, so the mean does not matter.

    Parameters
    ----------
    $argument.series
    $argument.second_series
    $argument.missing

    Returns
    -------
    Periodogram
        The ordinates at the Fourier frequencies.

    Raises
    ------
    InputError
        If a series has under 4 values, is not finite, is too large or too small to square, or has
        gaps that ``missing`` does not allow.

    Warns
    -----
    $warning.rows

    Examples
    --------
    >>> import numpy as np
    $example.climate
    >>> result = tsdep.periodogram(sea)
    >>> round(2 * np.pi / result.frequencies[result.values.argmax()])  # the period, in months
    12
    """
    sample, first, second = _one_or_two(x, y, missing)
    frequencies, values = _core.periodogram(first, second, sample.names)
    return Periodogram(tuple(sample.names), frequencies, values, len(first), emit(sample.notes))


@documented
def smoothed_spectrum(
    x: ArrayLike,
    y: ArrayLike | None = None,
    *,
    kernel: Kernel = "bartlett",
    bandwidth: float | None = None,
    missing: Missing = "raise",
) -> SmoothedSpectrum:
    """Estimate the spectrum of one series, or the spectra, coherence and phase of two.

    The estimate is ``sum_h K(h / bandwidth) cov(x[t + h], y[t]) exp(-i h l) / (2 pi)``. A spectrum
    integrates to the variance over (-pi, pi).

    Parameters
    ----------
    $argument.series
    $argument.second_series
    $argument.kernel
    bandwidth : float, optional
        The width of the kernel, in lags, from 1 to n - 1; by default ``floor(3 n^0.3)``. A larger
        one smooths less.
    $argument.missing

    Returns
    -------
    SmoothedSpectrum
        The estimates at the periodogram's frequencies.

    Raises
    ------
    $warning.input

    Warns
    -----
    $warning.wanders
    DataWarning
        If a spectrum comes out negative or a coherence over 1, as the Tukey and truncated kernels
        allow, or if rows were lost, filled in or reordered.

    References
    ----------
    - Priestley, M. B. (1981). Spectral Analysis and Time Series, volume 1. Academic Press.

    Examples
    --------
    Unemployment and growth move together most over long cycles:

    $example.macro
    >>> coherence = tsdep.smoothed_spectrum(jobless, growth).coherence
    >>> print(coherence[:20].mean().round(2), coherence[-20:].mean().round(2))
    0.8 0.15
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
