#include "cointegration/level_band.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "numerics/parallel.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/dft.hpp"
#include "spectral/low_dft.hpp"

namespace tsdep::detail {
namespace {

constexpr int kMostDifferences = 2;
// Midway through the range, 1/2 to 3/4, in which a series and its differences both behave.
constexpr double kDifferenceFrom = 0.625;
// Series this near to the mean memory are treated alike, or their combination would keep a leak.
constexpr double kAlike = 0.125;

int differences_for(double memory) {
  return std::clamp(static_cast<int>(std::floor(memory + 1 - kDifferenceFrom)), 0,
                    kMostDifferences);
}

// (1 - z)^order X(z) is the DFT of differences taken around the circle. The first one or two of
// those span the two ends, and are replaced by the mean of the rest.
Bins without_leakage(Bins bins, View x, int order) {
  if (order == 0) return bins;
  const std::size_t n = x.size();
  std::array spanning{x[0] - x[n - 1], 0.0};
  if (order == 2) spanning = {spanning[0] - (x[n - 1] - x[n - 2]), x[1] - x[0] - spanning[0]};
  const double mean = -(spanning[0] + spanning[1]) / (n - order);
  for (std::size_t j = 0; j < bins.size(); ++j) {
    const double half = fourier_frequency(j + 1, n) / 2, sine = std::sin(half);
    const std::complex<double> step(2 * sine * sine, 2 * sine * std::cos(half));  // 1 - z
    std::complex<double> change = mean - spanning[0];
    if (order == 2) change = (change + (mean - spanning[1]) * (1.0 - step)) / step;
    bins[j] += change / step;
  }
  return bins;
}

}  // namespace

std::optional<std::vector<LevelBand>> level_bands(const std::vector<View>& series,
                                                  const MemoryBand& band) {
  const std::size_t n = series.front().size(), m = band.size(), count = series.size();
  std::vector<Bins> raw(count);
  std::vector<LevelBand> bands(count);
  std::vector<int> orders(count, -1);
  // Leaves the memory NaN if nothing varies.
  const auto take = [&](std::size_t i, int order) {
    if (std::exchange(orders[i], order) == order) return;
    bands[i].bins = without_leakage(raw[i], series[i], order);
    bands[i].memory = is_silent(bands[i].bins.data(), m, n) ? NAN : band.fit(bands[i].bins.data());
  };
  const auto read = [&](std::size_t i) {
    const Buffer transform = low_dft(series[i], m);
    raw[i].assign(transform.complex() + 1, transform.complex() + 1 + m);
    take(i, 0);
    while (!std::isnan(bands[i].memory) && differences_for(bands[i].memory) > orders[i]) {
      take(i, orders[i] + 1);
    }
  };
  parallel_for(count, read, n > 20000);
  const auto mean_memory = [&] {
    const auto add = [](double total, const LevelBand& one) { return total + one.memory; };
    return std::accumulate(bands.begin(), bands.end(), 0.0, add) / count;
  };
  const double mean = mean_memory();
  for (std::size_t i = 0; i < count; ++i) {
    if (std::abs(bands[i].memory - mean) < kAlike) take(i, differences_for(mean));
  }
  if (std::isnan(mean_memory())) return std::nullopt;
  return bands;
}

void damp_cycles(std::vector<LevelBand>& bands, const MemoryBand& band) {
  constexpr double kTowering = 8;  // which 3 exponentials in 10,000 exceed
  constexpr double kEuler = 0.5772156649015329;
  const std::size_t m = band.size();
  const double* logs = band.centred_logs().data();
  std::vector<double> excess(m);
  for (const LevelBand& one : bands) {
    // The power law is fitted to logarithms, which a few peaks hardly move.
    Buffer heights = powers_of(one.bins.data(), m);
    const double least = kRoundingPower * sum(heights) / m;
    for (std::size_t j = 0; j < m; ++j) heights[j] += least;
    log_each(heights.data(), heights.data(), m);
    const double slope = dot(heights.data(), logs, m) / dot(logs, logs, m);
    const double bar = sum(heights) / m + kEuler + std::log(kTowering);
    for (std::size_t j = 0; j < m; ++j) {
      excess[j] = std::max(excess[j], heights[j] - slope * logs[j] - bar);
    }
  }
  for (LevelBand& one : bands) {
    for (std::size_t j = 0; j < m; ++j) {
      if (excess[j] > 0) one.bins[j] *= std::exp(-2 * excess[j]);
    }
    one.memory = band.fit(one.bins.data());
  }
}

Bins levelled(const Bins& bins, double d, std::size_t m) {
  Buffer weights(m);
  std::iota(weights.data(), weights.data() + m, 1.0);
  log_each(weights.data(), weights.data(), m);
  for (std::size_t j = 0; j < m; ++j) weights[j] *= d;
  exp_each(weights.data(), weights.data(), m);
  Bins result(m);
  for (std::size_t j = 0; j < m; ++j) result[j] = bins[j] * weights[j];
  const double scale = 1 / std::sqrt(inner_product(result, result));
  for (std::complex<double>& value : result) value *= scale;
  return result;
}

double inner_product(const Bins& a, const Bins& b) {
  return dot(reinterpret_cast<const double*>(a.data()), reinterpret_cast<const double*>(b.data()),
             2 * a.size());
}

}  // namespace tsdep::detail
