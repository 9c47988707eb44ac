#include "series/transform.hpp"

#include <algorithm>

#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"
#include "series/checks.hpp"
#include "series/differences.hpp"

namespace tsdep::detail {
namespace {

// The lead in log-likelihood that overturns the default, in units of sqrt(n): the two fits are not
// nested, so the noise in their difference grows as that.
constexpr double kLeadForLogarithm = 0.25;
constexpr double kLeadForLevel = 0.5;

double log_error_size(View x, const Drivers& drivers, bool logarithmic) {
  Regression regression({x.begin(), x.end()});
  regression.offer_own_lags(3);
  for (const Driver& driver : drivers) {
    const bool logged = logarithmic && !driver.log_level.empty();
    regression.offer(logged ? driver.log_level : driver.level, 0, longest_driver_lag(x.size()),
                     regression.usual_penalty());
  }
  regression.fit(false);
  return std::log(mean_size(regression.errors()) + 1e-300);
}

Values in_places_of(View x, Values observed) {
  if (observed.size() == x.size()) return observed;
  std::size_t count = observed.size();
  observed.resize(x.size());
  for (std::size_t t = x.size(); t-- > 0;)
    observed[t] = is_observed(x[t]) ? observed[--count] : NAN;
  return observed;
}

}  // namespace

Values standardized_with_gaps(View x, const std::string& name, bool mask_missing) {
  require_length(x, name, 0);
  // So that a message gives the true row.
  if (mask_missing && !std::isfinite(mean_size(x))) finite_range(zero_filled(x), name);
  Values there = mask_missing ? observed_values(x) : Values(x.begin(), x.end());
  require_length(there, name, kShortestCleaned);
  standardize(there, name, there.data());
  return in_places_of(x, std::move(there));
}

Values logarithms(View x, bool allow_zero, double* log_slope) {
  if (std::any_of(x.begin(), x.end(), [](double value) { return value < 0; })) return {};
  Values there = observed_values(x);
  const auto [low, high] = finite_range(there, "the series");
  if ((low == 0 && !allow_zero) || low == high) return {};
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
  return in_places_of(x, std::move(there));
}

bool prefers_logarithm(View level, View log_level, double log_slope, const Drivers& drivers) {
  const double count = spread_of(level).count;
  const double lead = std::sqrt(count) * (log_error_size(level, drivers, false) + log_slope -
                                          log_error_size(log_level, drivers, true));
  return lead > (roughness_share(level) < 1 ? -kLeadForLevel : kLeadForLogarithm);
}

double roughness_share(View x) {
  const Spread spread = spread_of(x);
  if (spread.variance == 0) return HUGE_VAL;
  const Values there = spread.count < x.size() ? observed_values(x) : Values();
  const double squares = vectorized([values = there.empty() ? x : View(there)](auto simd) {
    PackOf<decltype(simd)> sums{};
    std::size_t t = 1;
    for (; t + simd.kLanes <= values.size(); t += simd.kLanes) {
      const auto change = simd.load(values.data() + t) - simd.load(values.data() + t - 1);
      sums += change * change;
    }
    double total = lane_sum(sums);
    for (; t < values.size(); ++t) total += square(values[t] - values[t - 1]);
    return total;
  });
  return squares / (2 * spread.variance) / wandering_limit(spread.count);
}

}  // namespace tsdep::detail
