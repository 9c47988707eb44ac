#include "memory/exact_fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "memory/differenced_band.hpp"
#include "memory/memory_band.hpp"
#include "memory/scan.hpp"
#include "numerics/parallel.hpp"
#include "numerics/special.hpp"
#include "series/differences.hpp"
#include "spectral/dft.hpp"

namespace tsdep::detail {
namespace {

// Whole differences come first, and leave a fraction of at most 1/2.
constexpr int kFirstWhole = -1;
constexpr int kLastWhole = 2;
constexpr std::size_t kWholes = kLastWhole - kFirstWhole + 1;

int whole_part(double d) { return std::min<int>(std::lround(d), kLastWhole); }

DifferencedBand band_of(View x, double level, int whole, std::size_t m) {
  if (level == 0 && whole == 0) return {x, m};
  Buffer series(x.size());
  for (std::size_t t = 0; t < x.size(); ++t) series[t] = x[t] - level;
  difference_in_place(series.data(), series.size(), whole);
  return {series, m};
}

double mean_log_frequency(std::size_t n, std::size_t m) {
  return std::log(fourier_frequency(1, n)) + log_gamma(m + 1.0) / m;
}

// Minimises log mean I(lambda_j; (1 - B)^d (x - level)) - 2d mean(log lambda_j).
double fit_about(View x, double level, std::size_t m) {
  constexpr std::size_t kSteps = 28;
  std::array<DifferencedBand, kWholes> bands;
  const auto prepare = [&](std::size_t i) {
    bands[i] = band_of(x, level, kFirstWhole + static_cast<int>(i), m);
  };
  parallel_for(bands.size(), prepare, x.size() > 5000);
  const auto objective = [&, mean_log = mean_log_frequency(x.size(), m)](double d) {
    const int whole = whole_part(d);
    return std::log(bands[whole - kFirstWhole].mean_power(d - whole)) - 2 * d * mean_log;
  };
  return Scan(objective, kLeastMemory, kMostMemory, kSteps, m > 200).minimum(objective, 26);
}

double weight_of_first_value(double d) {
  return (1 - std::cos(4 * kPi * std::clamp(d, 0.5, kLastNormalMemory))) / 2;
}

}  // namespace

double fit_exact(View x, std::size_t m) {
  const double demeaned = fit_about(x, 0, m);
  // The sample mean of so persistent a series is far from its starting level, and would pull the
  // estimate towards 1. The first value is the better guess at that level (Shimotsu, 2010).
  return demeaned < kLastNormalMemory ? demeaned : fit_about(x, x[0], m);
}

double refine_exact(View x, std::size_t m, double first_estimate, double its_error) {
  std::array<std::optional<DifferencedBand>, kWholes> bands;
  const auto objective = [&, mean_log = mean_log_frequency(x.size(), m)](double d) {
    const int whole = whole_part(d);
    std::optional<DifferencedBand>& band = bands[whole - kFirstWhole];
    if (!band) band = band_of(x, whole == kLastWhole ? x[0] : 0, whole, m);
    // One difference turns a level into an impulse.
    const double impulse = whole == 1 ? -weight_of_first_value(d) * x[0] : 0;
    return std::log(band->mean_power(d - whole, impulse)) - 2 * d * mean_log;
  };
  return descend_from(first_estimate, 3 * its_error, kLeastMemory, kMostMemory, objective);
}

}  // namespace tsdep::detail
