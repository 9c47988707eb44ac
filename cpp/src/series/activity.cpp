#include "series/activity.hpp"

#include <algorithm>

namespace tsdep::detail {
namespace {

// The local mean of the squares, as far as it varies more than it would by chance.
void follow_slow_changes(const Values& squares, Values& activity) {
  const std::size_t n = squares.size(), half = std::max<std::size_t>(8, n / 128);
  Values local(n);
  double total = 0, count = 0, inverse_counts = 0;
  const auto value_at = [&](std::size_t t) { return is_observed(squares[t]) ? squares[t] : 0; };
  for (std::size_t t = 0; t < std::min(half, n); ++t) {
    total += value_at(t);
    count += is_observed(squares[t]) ? 1 : 0;
  }
  for (std::size_t t = 0; t < n; ++t) {
    const bool enters = t + half < n && is_observed(squares[t + half]);
    const bool leaves = t > half && is_observed(squares[t - half - 1]);
    total += (enters ? squares[t + half] : 0) - (leaves ? squares[t - half - 1] : 0);
    count += (enters ? 1 : 0) - (leaves ? 1 : 0);
    const double share = is_observed(squares[t]) ? 1 / count : 0;
    local[t] = is_observed(squares[t]) ? std::max(0.0, total) * share : NAN;
    inverse_counts += share;
  }
  const Spread spread = spread_of(local);
  const double noise = spread_of(squares).variance * inverse_counts / spread.count;
  // The variance of n / (2 half) window means is itself uncertain.
  if (spread.variance <= noise * (1 + 3 * std::sqrt(3.0 * half / spread.count))) return;
  const double trust = 1 - noise / spread.variance;
  activity.resize(n, 1.0);
  for (std::size_t t = 0; t < n; ++t) activity[t] *= 1 + trust * (local[t] / spread.mean - 1);
}

}  // namespace

Values activity_of(View shocks, const std::vector<std::size_t>& gaps,
                   const std::vector<Cycle>& cycles) {
  const std::size_t n = shocks.size();
  Values squares(shocks.begin(), shocks.end()), activity;
  for (double& value : squares) value *= value;
  for (const std::size_t gap : gaps) squares[gap] = NAN;
  for (const Cycle& cycle : cycles) {
    Values rest = squares;
    if (cycle.remove_from(rest).empty()) continue;
    activity.resize(n, 1.0);
    for (std::size_t t = 0; t < n; ++t) activity[t] *= std::max(0.1, squares[t] - rest[t]);
  }
  follow_slow_changes(squares, activity);
  if (activity.empty() && gaps.empty()) return {};
  activity.resize(n, 1.0);
  for (const std::size_t gap : gaps) activity[gap] = NAN;
  const double mean = spread_of(activity).mean;
  for (double& value : activity) value /= mean;
  for (const std::size_t gap : gaps) activity[gap] = 0;
  return activity;
}

}  // namespace tsdep::detail
