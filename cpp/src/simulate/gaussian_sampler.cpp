#include "simulate/gaussian_sampler.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/require.hpp"
#include "numerics/special.hpp"
#include "tsdep/simulate.hpp"

namespace tsdep::detail {
namespace {

// ((k+1)^a - 2 k^a + (k-1)^a) / 2, as a binomial series where the direct form would cancel.
double fgn_autocovariance(double k, double a) {
  if (k < 16) return (std::pow(k + 1, a) - 2 * std::pow(k, a) + std::pow(std::abs(k - 1), a)) / 2;
  double term = 1, total = 0;
  for (int j = 0; j < 14; j += 2) {
    term *= (a - j) * (a - j - 1) / ((j + 1) * (j + 2) * k * k);
    total += term;
  }
  return std::pow(k, a) * total;
}

}  // namespace

GaussianSampler::GaussianSampler(std::size_t n,
                                 const std::function<double(std::size_t)>& autocovariance)
    : fft_(fast_length(2 * n)), amplitudes_(fft_.bins()) {
  const std::size_t length = fft_.length(), half = length / 2;
  Buffer circle = fft_.buffer();
  for (std::size_t k = 0; k <= half; ++k) {
    circle[k] = circle[(length - k) % length] = autocovariance(k);
  }
  fft_.forward(circle);
  // Both families' autocovariances are convex or negative, so an eigenvalue is below zero only by
  // rounding.
  for (std::size_t j = 0; j <= half; ++j) {
    const double parts = j == 0 || j == half ? 1 : 2;
    amplitudes_[j] = std::sqrt(std::max(circle[2 * j], 0.0) / (parts * length));
  }
}

GaussianSampler GaussianSampler::fractional_noise(std::size_t n, double d) {
  require(std::abs(d) < 0.5, "d is ", d, "; a stationary series needs -0.5 < d < 0.5. For a ",
          "larger d, simulate d - 1 and take cumulative sums");
  double value = std::exp(log_gamma(1 - 2 * d) - 2 * log_gamma(1 - d));
  return {n, [&](std::size_t k) { return k == 0 ? value : value *= (k - 1 + d) / (k - d); }};
}

GaussianSampler GaussianSampler::fgn(std::size_t n, double hurst) {
  require(hurst > 0 && hurst < 1, "hurst is ", hurst, "; give a value between 0 and 1");
  return {n, [=](std::size_t k) { return fgn_autocovariance(k, 2 * hurst); }};
}

Buffer GaussianSampler::draw(Random& random) const {
  Buffer series = fft_.buffer();
  random.fill_normal(series.data(), series.size());
  series[1] = series[series.size() - 1] = 0;
  for (std::size_t j = 0; j < amplitudes_.size(); ++j) series.complex()[j] *= amplitudes_[j];
  fft_.backward(series);
  return series;
}

void require_batch(std::size_t n, std::size_t size) {
  require(n >= 1 && n <= kMaxLength, "n is ", n, "; give a length from 1 to ", kMaxLength);
  require(size >= 1, "size is 0; ask for at least one series");
  require(size <= simulate::kMaxValues / n, "size is ", size, " and n is ", n,
          ", over the limit of ", simulate::kMaxValues, " values; simulate in several batches");
}

}  // namespace tsdep::detail
