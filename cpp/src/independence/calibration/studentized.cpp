#include "independence/calibration/studentized.hpp"

#include <algorithm>
#include <cmath>

#include "independence/calibration/mixture_moments.hpp"
#include "numerics/power_sums.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// A cross-product is taken as a constant with a random sign plus a normal variable, which matches
// its variance and its fourth cumulant. These are the mean of its square, and the constant's
// square.
struct LagSquare {
  LagSquare(const LagVariances& lags, std::size_t at, double weight)
      : mean(weight * std::max(0.0, lags.squares[at * lags.stride])),
        fixed(std::min(mean, weight * std::sqrt(std::max(0.0, lags.fourths[at * lags.stride])))) {}

  double mean;
  double fixed;
};

// The products at different lags are uncorrelated, so their cumulants add up.
PowerSums of_single_lags(const Design& design, const LagVariances& variances) {
  return vectorized([&design, variances](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    constexpr std::size_t kPiece = 64;
    const std::size_t first = design.max_lag + design.first_lag, count = design.weights.size();
    const double share = 1.0 / design.n;
    Pack sums[4] = {};
    double means[kPiece], constants[kPiece];
    for (std::size_t start = 0; start < count; start += kPiece) {
      const std::size_t size = std::min(kPiece, count - start);
      for (std::size_t i = 0; i < size; ++i) {
        const double scale = design.centred ? 1.0 / design.overlap(start + i) : share;
        const LagSquare lag(variances, first + start + i, design.weights[start + i] * scale);
        means[i] = lag.mean;
        constants[i] = lag.fixed;
      }
      for (std::size_t i = size; i < round_up(size, kPanel); ++i) means[i] = constants[i] = 0;
      for (std::size_t i = 0; i < size; i += simd.kLanes) {
        const Pack mean = simd.load(means + i), fixed = simd.load(constants + i),
                   free = mean - fixed;
        sums[0] += mean;
        sums[1] += free * (mean + fixed);
        sums[2] += free * free * (mean + 2 * fixed);
        sums[3] += free * free * free * (mean + 3 * fixed);
      }
    }
    return PowerSums{lane_sum(sums[0]), lane_sum(sums[1]), lane_sum(sums[2]), lane_sum(sums[3])};
  });
}

// The covariance of the sums over two windows is the variance of the lags that they share. `bias`
// is the share by which the series' own autocorrelations raise it.
PowerSums of_windows(const Design& design, const LagVariances& variances, double bias) {
  const std::size_t count = design.weights.size(), span = design.span;
  const std::size_t first = design.max_lag + design.first_lag;
  std::vector<double> cumulative(count + span + 1);
  double fixed = 0, fourths = 0;
  for (std::size_t k = 0; k < count + span; ++k) {
    const auto windows = static_cast<double>(std::min({k + 1, count + span - k, span + 1, count}));
    const LagSquare lag(variances, first + k, 1.0 / design.n);
    cumulative[k + 1] = cumulative[k] + lag.mean;
    fixed += windows * lag.fixed;
    fourths += square(windows * lag.fixed);
  }
  Matrix covariance(count, count);
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t j = i; j < count && j <= i + span; ++j) {
      covariance(i, j) = covariance(j, i) = cumulative[i + span + 1] - cumulative[j];
    }
  }
  const PowerSums normal = eigenvalue_power_sums(covariance, span);
  if (!(normal[1] > 0)) return normal;
  PowerSums sums = with_fixed_part(normal, fourths / normal[1]);
  sums[0] += bias * (sums[0] - fixed);
  for (std::size_t m = 1; m < sums.size(); ++m) {
    for (std::size_t k = 0; k <= m; ++k) sums[m] *= 1 + bias;
  }
  return sums;
}

}  // namespace

double studentized_log_pvalue(const Design& design, const Traits& x, const Traits& y,
                              const LagVariances& variances, double sum) {
  if (design.span == 0) return power_sum_log_tail(of_single_lags(design, variances), sum);
  const double bias = std::max(kLeastLevel - 1, x.window_bias + y.window_bias);
  return power_sum_log_tail(of_windows(design, variances, bias), sum);
}

}  // namespace tsdep::detail
