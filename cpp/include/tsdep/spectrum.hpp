/// \file
/// Periodograms and lag-window estimates of spectra.
#pragma once

#include <complex>
#include <optional>

#include "tsdep/core.hpp"
#include "tsdep/kernel.hpp"

namespace tsdep {

/// The periodogram of one series.
struct Periodogram {
  std::vector<double> frequencies;  ///< `l = 2 pi j / n`, for j from 1 to n / 2.
  std::vector<double> values;  ///< The squared modulus of `sum_t x[t] exp(-i t l)`, over `2 pi n`.
};

/// The cross-periodogram of two series.
struct CrossPeriodogram {
  std::vector<double> frequencies;  ///< `l = 2 pi j / n`, for j from 1 to n / 2.
  /// `X(l) conj(Y(l)) / (2 pi n)`, whose phase is `-k l` where y leads x by k steps.
  std::vector<std::complex<double>> values;
};

/// The options of periodogram().
struct PeriodogramOptions {
  std::string x_name = "x";  ///< The name of x, for messages.
  std::string y_name = "y";  ///< The name of y, for messages.
};

/// The periodogram of a series of at least 4 values.
Periodogram periodogram(View x, const PeriodogramOptions& options = {});

/// The cross-periodogram of two series of one length.
CrossPeriodogram periodogram(View x, View y, const PeriodogramOptions& options = {});

/// The options of smoothed_spectrum().
struct SmoothingOptions {
  Kernel kernel = Kernel::bartlett;  ///< The window that weights the lags.
  std::optional<double> bandwidth;   ///< Its width in lags; `floor(3 n^0.3)` unless given.
  std::string x_name = "x";          ///< The name of x, for messages.
  std::string y_name = "y";          ///< The name of y, for messages.
};

/// `f(l) = sum_h K(h / bandwidth) gamma(h) exp(-i h l) / (2 pi)`, for the covariances gamma.
struct SmoothedSpectrum {
  std::vector<double> frequencies;  ///< Those of the periodogram.
  std::vector<double> spectrum_x;   ///< The spectrum of x.
  /// That of y. This and the next three are empty for a single series.
  std::vector<double> spectrum_y;
  std::vector<std::complex<double>> cross_spectrum;  ///< That of x with y.
  std::vector<double> coherence;                     ///< The squared coherence, from 0 to 1.
  std::vector<double> phase;                         ///< The angle of the cross-spectrum.
  double bandwidth = 0;                              ///< The width that was used.
  Warnings warnings;                                 ///< Reasons to treat the result with care.
};

/// Estimates the spectrum of one series.
SmoothedSpectrum smoothed_spectrum(View x, const SmoothingOptions& options = {});

/// Estimates the spectra, the coherence and the phase of two series of one length.
SmoothedSpectrum smoothed_spectrum(View x, View y, const SmoothingOptions& options = {});

}  // namespace tsdep
