#include "series/scale.hpp"

#include <algorithm>
#include <tuple>

#include "numerics/vector_math.hpp"
#include "series/breaks.hpp"

namespace tsdep::detail {
namespace {

// One error counts as at most this many mean sizes, and a step lowers the expected size to no less
// than this share of it.
constexpr double kLargestSize = 6;
constexpr double kSmallestShare = 0.25;

struct Smoother {
  double rate;
  double share;  // of the average in the mix; the mean keeps a quiet stretch from bringing it to 0
};
constexpr Smoother kSmoothers[] = {{0.03, 0.9}, {0.1, 0.5}, {0.1, 0.9}, {0.3, 0.5}, {0.3, 0.9}};

// Over their mean, and limited.
Values relative_sizes(View errors) {
  Values sizes = sizes_of(errors);
  for (int round = 0; round < 2; ++round) {
    const double scale = 1 / std::max(mean_size(sizes), 1e-300);
    for (double& size : sizes) size *= scale;
    if (round == 0) clip(sizes, 0, kLargestSize);
  }
  return sizes;
}

// The Laplace log-likelihood of the sizes, under these expected ones.
double likelihood(View sizes, View expected) {
  Values logs(expected.size());
  log_each(expected.data(), logs.data(), logs.size());
  for (std::size_t t = 0; t < logs.size(); ++t) logs[t] += sizes[t] / expected[t];
  const Spread terms = spread_of(logs);
  return -terms.mean * terms.count;
}

}  // namespace

void divide_by_seasonal_size(Values& errors, const Cycle& cycle) {
  const Values sizes = relative_sizes(errors);
  Values rest = sizes;
  if (cycle.remove_from(rest).empty()) return;
  for (std::size_t t = 0; t < errors.size(); ++t) {
    errors[t] /= std::max(kSmallestShare, sizes[t] - rest[t]);
  }
}

std::vector<std::size_t> divide_between_breaks(Values& errors) {
  const Values sizes = relative_sizes(errors);
  Values roots = sizes;  // which are nearly normal
  for (double& root : roots) root = std::sqrt(root);
  Steps steps = find_steps(roots);
  if (steps.breaks.empty()) return {};
  steps.slope = false;
  const Values expected = steps.pattern(sizes);
  for (std::size_t t = 0; t < errors.size(); ++t) errors[t] /= std::max(1e-2, expected[t]);
  return steps.breaks;
}

// Fisher's scoring for a gamma regression with a logarithmic link.
void divide_by_driven_size(Values& errors, const Drivers& drivers) {
  for (int round = 0; round < 3 && !drivers.empty(); ++round) {
    const Values sizes = relative_sizes(errors);
    Regression regression(sizes);
    offer_shapes(drivers, regression);
    regression.fit(false);
    if (!regression.has_terms()) return;
    for (std::size_t t = 0; t < errors.size(); ++t) {
      const double expected = sizes[t] - regression.errors()[t];
      errors[t] /= expected < kSmallestShare ? kSmallestShare : expected;
    }
  }
}

bool divide_by_recent_size(Values& errors) {
  const std::size_t n = errors.size();
  const Values sizes = relative_sizes(errors);
  const Spread spread = spread_of(sizes);
  if (spread.variance == 0) return false;
  // Schwarz's bar for a quasi-likelihood, whose dispersion is the variance of the relative sizes.
  double most = spread.variance * std::log(spread.count) / 2 - spread.count;
  Values best, expected(n);
  for (const Smoother& smoother : kSmoothers) {
    const Values average = exponential_average(sizes, smoother.rate, 1);
    expected[0] = 1;
    for (std::size_t t = 1; t < n; ++t) expected[t] = 1 + smoother.share * (average[t - 1] - 1);
    const double fit = likelihood(sizes, expected);
    if (fit > most) std::tie(most, best) = std::pair(fit, expected);
  }
  for (std::size_t t = 0; t < best.size(); ++t) errors[t] /= best[t];
  return !best.empty();
}

}  // namespace tsdep::detail
