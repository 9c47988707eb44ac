// Periodograms and lag-window estimates of spectra.
#pragma once

#include <complex>
#include <optional>

#include "tsdep/core.hpp"
#include "tsdep/kernel.hpp"

namespace tsdep {

// I(l) = |sum_t x_t exp(-i t l)|^2 / (2 pi n) at the frequencies l = 2 pi j / n, j = 1..n/2.
struct Periodogram {
  std::vector<double> frequencies;
  std::vector<double> values;
};

// X(l) conj(Y(l)) / (2 pi n), whose phase is -k l where y leads x by k steps.
struct CrossPeriodogram {
  std::vector<double> frequencies;
  std::vector<std::complex<double>> values;
};

struct PeriodogramOptions {
  std::string x_name = "x";
  std::string y_name = "y";
};

Periodogram periodogram(View x, const PeriodogramOptions& options = {});
CrossPeriodogram periodogram(View x, View y, const PeriodogramOptions& options = {});

struct SmoothingOptions {
  Kernel kernel = Kernel::bartlett;
  std::optional<double> bandwidth;  // floor(3 n^0.3) unless given
  std::string x_name = "x";
  std::string y_name = "y";
};

// f(l) = sum_h K(h / bandwidth) gamma(h) exp(-i h l) / (2 pi), at the periodogram's frequencies.
struct SmoothedSpectrum {
  std::vector<double> frequencies;
  std::vector<double> spectrum_x;
  // The next four are empty for a single series.
  std::vector<double> spectrum_y;
  std::vector<std::complex<double>> cross_spectrum;
  std::vector<double> coherence;  // |f_xy|^2 / (f_x f_y)
  std::vector<double> phase;
  double bandwidth = 0;
  Warnings warnings;
};

SmoothedSpectrum smoothed_spectrum(View x, const SmoothingOptions& options = {});
SmoothedSpectrum smoothed_spectrum(View x, View y, const SmoothingOptions& options = {});

}  // namespace tsdep
