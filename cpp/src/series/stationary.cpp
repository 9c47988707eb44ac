#include "series/stationary.hpp"

#include <cmath>

#include "numerics/require.hpp"
#include "series/checks.hpp"
#include "series/differences.hpp"

namespace tsdep::detail {
namespace {

// The threshold is low, and ignores persistence, because taking out a line that is not there costs
// almost nothing, while two faint trends look like a link at every lag.
constexpr double kTrendTStatistic = 2.5;

bool remove_clear_trend(std::vector<double>& standardized, const std::string& name) {
  const double n = standardized.size();
  const auto time = [=](std::size_t t) { return (t - (n - 1) / 2) / std::sqrt((n * n - 1) / 12); };
  double r = 0;
  for (std::size_t t = 0; t < standardized.size(); ++t) r += standardized[t] * time(t) / n;
  if (std::abs(r) * std::sqrt(n - 2) < kTrendTStatistic * std::sqrt(1 - r * r)) return false;
  for (std::size_t t = 0; t < standardized.size(); ++t) standardized[t] -= r * time(t);
  standardize(standardized, name, standardized.data());
  return true;
}

}  // namespace

StationarySeries make_stationary(View x, const std::string& name, Warnings& warnings) {
  StationarySeries series{std::vector<double>(x.size()), Transform::none, name};
  std::vector<double>& values = series.values;
  standardize(x, name, values.data());
  Warnings unused;
  if (!warn_if_nonstationary(values, name, unused)) {
    if (remove_clear_trend(values, name)) series.transform = Transform::detrend;
    return series;
  }

  // The changes of a price grow with its level, and so would share a trend in their size.
  const bool positive = finite_range(x, name).min > 0;
  series.transform = positive ? Transform::logdiff : Transform::diff;
  series.name = text(positive ? "log " : "", "change in ", name);
  values = differences(positive ? x : View(values), positive);
  standardize(values, "the " + series.name, values.data());
  series.still_wanders = warn_if_nonstationary(values, name, unused);
  warnings.push_back(
      {WarningKind::nonstationarity,
       text(name, " looks nonstationary: it wanders or trends, as prices and levels do. Its ",
            positive ? "log differences (returns)" : "differences", " were tested instead",
            series.still_wanders
                ? ", but they wander too, so the p-values may be too small. Difference it twice."
                : ", so the result is about changes, not about a long-run link between levels.")});
  return series;
}

}  // namespace tsdep::detail
