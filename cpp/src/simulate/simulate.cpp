#include "tsdep/simulate.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/linear_algebra.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "series/checks.hpp"
#include "simulate/gaussian_sampler.hpp"
#include "spectral/autoregression.hpp"
#include "tsdep/model.hpp"

namespace tsdep::simulate {
namespace {

using namespace detail;

// The steps after which the autoregression has forgotten its start to double precision.
std::size_t forgetting_time(View ar) {
  constexpr double kLongest = 5e7;
  double radius = 0;
  for (const auto& root : characteristic_roots(ar)) radius = std::max(radius, std::abs(root));
  // Beyond e^-37, with room for the polynomial factor of repeated roots.
  const double steps = radius > 0 ? (37 + 5 * std::sqrt(ar.size())) / -std::log(radius) : 0;
  require(radius < 1 && steps < kLongest, "ar has a root within ", std::abs(1 - radius),
          " of the unit circle, too near to simulate from its stationary law; move it away");
  return static_cast<std::size_t>(steps) + ar.size();
}

void apply_arma(double* x, std::size_t length, View ar, View ma) {
  for (std::size_t t = length; !ma.empty() && t-- > 0;) {
    for (std::size_t k = 1; k <= std::min(t, ma.size()); ++k) x[t] += ma[k - 1] * x[t - k];
  }
  for (std::size_t t = 0; !ar.empty() && t < length; ++t) {
    for (std::size_t k = 1; k <= std::min(t, ar.size()); ++k) x[t] += ar[k - 1] * x[t - k];
  }
}

template <class Draw>
Matrix batch(std::size_t n, std::size_t size, std::uint64_t seed, const Draw& draw) {
  Matrix result(size, n);
  const auto fill_row = [&](std::size_t row) {
    Random random(seed, row);
    draw(random, result.row(row));
  };
  parallel_for(size, fill_row, n * size > 20000);
  return result;
}

}  // namespace

// Only the fractional noise is embedded, because that embedding is always valid, and the embedding
// of a whole ARFIMA covariance is not.
Matrix arfima(std::size_t n, const ArfimaOptions& options) {
  require_batch(n, options.size);
  require(std::max(options.ar.size(), options.ma.size()) <= kMaxOrder,
          "ar or ma has more than the limit of ", kMaxOrder, " coefficients");
  finite_range(options.ar, "ar");
  finite_range(options.ma, "ma");
  require(is_stationary(options.ar), "ar is not stationary: every root of 1 - ar1 z - ... must ",
          "lie outside the unit circle. Use smaller coefficients");
  const std::size_t skipped = forgetting_time(options.ar) + options.ma.size();
  const GaussianSampler sampler = GaussianSampler::fractional_noise(n + skipped, options.d);
  return batch(n, options.size, options.seed, [&](Random& random, double* out) {
    Buffer series = sampler.draw(random);
    apply_arma(series.data(), n + skipped, options.ar, options.ma);
    std::copy_n(series.data() + skipped, n, out);
  });
}

Matrix fgn(std::size_t n, const FgnOptions& options) {
  require_batch(n, options.size);
  const GaussianSampler sampler = GaussianSampler::fgn(n, options.hurst);
  return batch(n, options.size, options.seed, [&](Random& random, double* out) {
    std::copy_n(sampler.draw(random).data(), n, out);
  });
}

}  // namespace tsdep::simulate
