import mpmath
import numpy as np
import pytest
from scipy import signal

import tsdep
from reference import hong, shao
from reference.kernels import KERNELS


@pytest.mark.parametrize("n", [64, 75, 97])
def test_periodograms_equal_the_direct_sums(n, rng):
    x, y = 5 + 3 * rng.standard_normal((2, n))
    cross = tsdep.periodogram(x, y)
    assert cross.frequencies == pytest.approx(2 * np.pi * np.arange(1, n // 2 + 1) / n)
    a, b = (shao.fourier_transform(series, -cross.frequencies) for series in (x, y))
    assert cross.values == pytest.approx(a * b.conj(), rel=1e-9)
    outside = signal.periodogram(x, fs=2 * np.pi, return_onesided=False)[1][1 : n // 2 + 1]
    assert tsdep.periodogram(x).values == pytest.approx(outside, rel=1e-10)


@pytest.mark.filterwarnings("ignore::tsdep.DataWarning")
@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize(("n", "bandwidth"), [(64, 7), (97, 80.5)])
def test_smoothed_spectra_equal_the_weighted_sums_of_covariances(kernel, n, bandwidth, rng):
    x, y = rng.standard_normal((2, n)) * [[2], [30]]
    result = tsdep.smoothed_spectrum(x, y, kernel=kernel, bandwidth=bandwidth)
    lags = hong.lags_of(n - 1)
    waves = np.exp(-1j * np.outer(result.frequencies, lags)) * KERNELS[kernel](lags / bandwidth)
    fxx, fyy, fxy = (
        waves @ hong.correlations(a - a.mean(), b - b.mean(), lags) / (2 * np.pi)
        for a, b in ((x, x), (y, y), (x, y))
    )
    assert result.spectrum_x == pytest.approx(fxx.real, rel=1e-9)
    assert result.spectrum_y == pytest.approx(fyy.real, rel=1e-9)
    assert result.cross_spectrum == pytest.approx(fxy, rel=1e-9)
    coherence = np.abs(fxy) ** 2 / (fxx * fyy).real * (np.minimum(fxx.real, fyy.real) > 0)
    assert result.coherence == pytest.approx(np.minimum(coherence, 1), abs=1e-9)
    alone = tsdep.smoothed_spectrum(x, kernel=kernel, bandwidth=bandwidth)
    assert alone.values == pytest.approx(result.spectrum_x)


def test_the_phase_falls_by_the_lead_of_y(rng):
    y = rng.standard_normal(20_000)
    result = tsdep.smoothed_spectrum(np.roll(y, 3), y)
    assert np.exp(1j * result.phase) == pytest.approx(np.exp(-3j * result.frequencies), abs=0.05)


def test_a_kernel_that_makes_the_spectrum_negative_brings_a_warning():
    with pytest.warns(tsdep.DataWarning, match="spectrum negative"):
        tsdep.smoothed_spectrum(np.sin(np.arange(200.0)), kernel="truncated")


@pytest.mark.parametrize("d", [0, 0.3, -0.45, 1, 1.7, -2.2])
def test_the_fractional_difference_equals_the_binomial_convolution(d, rng):
    x = rng.standard_normal(211)
    weights = [float(mpmath.binomial(d, k)) * (-1) ** k for k in range(211)]
    expected = np.convolve(x, weights)[:211]
    assert tsdep.fractional_difference(x, d) == pytest.approx(expected, rel=1e-10, abs=1e-11)
