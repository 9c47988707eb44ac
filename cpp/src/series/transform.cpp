#include "series/transform.hpp"

#include <algorithm>

#include "numerics/vector_math.hpp"
#include "series/checks.hpp"
#include "series/differences.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kShortestCleaned = 20;
// The lead in log-likelihood that overturns the default, in units of sqrt(n): the two fits are not
// nested, so the noise in their difference grows as that.
constexpr double kLeadForLogarithm = 0.25;
constexpr double kLeadForLevel = 0.5;

double log_error_size(View x, const Drivers& drivers, bool logarithmic) {
  Regression regression(x);
  regression.offer_own_lags(3);
  for (const Driver& driver : drivers) {
    const bool logged = logarithmic && !driver.log_level.empty();
    regression.offer(logged ? driver.log_level : driver.level, 0, longest_driver_lag(x.size()),
                     regression.usual_penalty());
  }
  regression.fit(false);
  return std::log(mean_size(regression.errors()) + 1e-300);
}

Values in_places_of(View x, const Values& observed) {
  Values placed(x.begin(), x.end());
  auto next = observed.begin();
  for (double& value : placed) {
    if (is_observed(value)) value = *next++;
  }
  return placed;
}

}  // namespace

Values standardized_with_gaps(View x, const std::string& name, bool mask_missing) {
  require_length(x, name, 0);
  if (mask_missing) finite_range(zero_filled(x), name);  // so that a message gives the true row
  Values there = mask_missing ? observed_values(x) : Values(x.begin(), x.end());
  require_length(there, name, kShortestCleaned);
  standardize(there, name, there.data());
  return there.size() == x.size() ? there : in_places_of(x, there);
}

Values logarithms(View x, bool allow_zero, double* log_slope) {
  Values there = observed_values(x);
  const auto [low, high] = finite_range(there, "the series");
  if (low < 0 || (low == 0 && !allow_zero) || low == high) return {};
  // Relative to the largest value, and by log1p near it, which keeps small changes of a huge level.
  const double top = high;
  for (double& value : there) value = (value - top) / top;
  const Spread level = spread_of(there);
  const double raised = low == 0 ? (1 + level.mean) / 10 : 0;
  auto next = there.begin();
  for (const double value : x) {
    if (!is_observed(value)) continue;
    const double ratio = value / top + raised;
    *next = ratio > 0.5      ? std::log1p(*next + raised)
            : ratio > 1e-300 ? std::log(ratio)
                             : std::log(value) - std::log(top);
    ++next;
  }
  const Spread logs = rescale(there);
  if (log_slope != nullptr) *log_slope = std::log(level.variance / logs.variance) / 2 - logs.mean;
  return there.size() == x.size() ? there : in_places_of(x, there);
}

bool prefers_logarithm(View level, View log_level, double log_slope, const Drivers& drivers) {
  const double count = spread_of(level).count;
  const double lead = std::sqrt(count) * (log_error_size(level, drivers, false) + log_slope -
                                          log_error_size(log_level, drivers, true));
  return lead > (roughness_share(level) < 1 ? -kLeadForLevel : kLeadForLogarithm);
}

double roughness_share(View x) {
  Values there = observed_values(x);
  if (rescale(there).variance == 0) return HUGE_VAL;
  return roughness(there) / wandering_limit(there.size());
}

}  // namespace tsdep::detail
