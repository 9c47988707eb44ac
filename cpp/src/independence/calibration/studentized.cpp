#include "independence/calibration/studentized.hpp"

#include <algorithm>
#include <cmath>

#include "independence/calibration/mixture_moments.hpp"
#include "numerics/power_sums.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// Of a cross-product's square, in units of the sum. The product is taken as a constant with a
// random sign plus a normal variable, which matches its variance and its fourth cumulant.
struct LagSquare {
  LagSquare(const LagVariances& lags, std::size_t at, double weight)
      : mean(weight * std::max(0.0, lags.squares[at * lags.stride])),
        fixed(std::min(mean, weight * std::sqrt(std::max(0.0, lags.fourths[at * lags.stride])))) {}

  PowerSums power_sums() const {
    const double free = mean - fixed;
    return {mean, free * (mean + fixed), free * free * (mean + 2 * fixed),
            free * free * free * (mean + 3 * fixed)};
  }

  double mean;
  double fixed;  // the constant's square
};

// The products at different lags are uncorrelated.
PowerSums of_single_lags(const Design& design, const LagVariances& variances) {
  const std::size_t first = design.max_lag + design.first_lag;
  const double share = 1.0 / design.n;
  PowerSums sums{};
  for (std::size_t i = 0; i < design.weights.size(); ++i) {
    const double weight = design.weights[i] * (design.centred ? 1.0 / design.overlap(i) : share);
    const PowerSums own = LagSquare(variances, first + i, weight).power_sums();
    for (std::size_t m = 0; m < sums.size(); ++m) sums[m] += own[m];
  }
  return sums;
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
  PowerSums sums = with_less_variance(normal, fourths / normal[1]);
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
