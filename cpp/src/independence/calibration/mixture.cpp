#include "independence/calibration/mixture.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// These two were set by judgement, and checked on the simulated grid of bench/size/pairs.py.
// Two outliers that add less than this, in units of the largest weight, count only in the variance.
constexpr double kSmallestJump = 3;
// The least share of the mean that is left once the outliers are taken out.
constexpr double kLeastShareKept = 0.2;

ChiSquareMixture with_features(const ChiSquareMixture& lags, View x_variances, View y_variances) {
  std::vector<ChiSquareMixture::Term> products;
  for (const double a : x_variances) {
    for (const double b : y_variances) products.push_back({a * b, 1});
  }
  return lags.times(ChiSquareMixture(products));
}

double moved_sum(const ChiSquareMixture& shape, double sum, Moments moments) {
  return shape.mean() + (sum - moments.mean) * std::sqrt(shape.variance() / moments.variance);
}

double moved_log_tail(const ChiSquareMixture& shape, double sum, Moments moments) {
  return shape.log_tail(moved_sum(shape, sum, moments));
}

// With heavy tails the law is lumpy: at each lag, with probability 1 / n, a given outlier of x
// meets a given outlier of y and adds a jump. Each such meeting gets a term of its own.
double log_tail_with_jumps(const Design& design, const Prepared& x, const Prepared& y,
                           const ChiSquareMixture& shape, double sum, Moments moments) {
  const double n = design.n, unit = x.features.variances[0] * y.features.variances[0];
  const auto &x_outliers = x.traits.outliers, &y_outliers = y.traits.outliers;
  if (!has_jumps(x, y)) return moved_log_tail(shape, sum, moments);
  std::vector<double> jumps;
  Moments rest = moments;
  for (const double a : x_outliers) {
    for (const double b : y_outliers) {
      const double jump = a * b / n;
      if (jump < kSmallestJump * unit) continue;
      jumps.push_back(jump);
      rest.mean -= design.white.mixture.mean() * jump / n;
      rest.variance -= design.white.mixture.variance() / 2 * jump * (jump + 4 * unit) / n;
    }
  }
  const double kept = std::max(kLeastShareKept, rest.mean / moments.mean);
  rest = {kept * moments.mean, std::max(rest.variance, shape.variance() * square(kept))};
  const double base = moved_log_tail(shape, sum, rest);
  double total = base;
  for (const double jump : jumps) {
    for (const ChiSquareMixture::Term& lags : design.white.jump_weights) {
      const Moments met{rest.mean + lags.weight * jump,
                        rest.variance + 4 * square(lags.weight) * jump * unit * kept};
      const double moved = moved_log_tail(shape, sum, met);
      if (moved <= base) continue;
      total = log_add(total, std::log(lags.degrees / n * -std::expm1(base - moved)) + moved);
    }
  }
  return std::min(0.0, total);
}

}  // namespace

bool has_jumps(const Prepared& x, const Prepared& y) {
  const double unit = x.features.variances[0] * y.features.variances[0];
  return x.traits.outliers[0] * y.traits.outliers[0] >= kSmallestJump * unit * x.n;
}

std::optional<double> as_white_noise(const Design& design, const Prepared& x, const Prepared& y,
                                     const MomentEffects& effects, double sum) {
  if (!x.is_single() || !y.is_single() || has_jumps(x, y)) return std::nullopt;
  return moved_sum(design.white.mixture, sum, given_the_edges(design, x, y, effects.moments()));
}

double mixture_log_pvalue(const Design& design, const Prepared& x, const Prepared& y,
                          const MomentEffects& effects, double sum) {
  const Moments moments = given_the_edges(design, x, y, effects.moments());
  const ChiSquareMixture& lags = design.white.mixture;
  if (x.is_single() && y.is_single()) return log_tail_with_jumps(design, x, y, lags, sum, moments);
  const ChiSquareMixture shape = with_features(lags, x.features.variances, y.features.variances);
  return log_tail_with_jumps(design, x, y, shape, sum, moments);
}

}  // namespace tsdep::detail
