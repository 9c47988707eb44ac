#include "series/signs.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "numerics/require.hpp"
#include "numerics/vector_math.hpp"
#include "series/adjuster.hpp"
#include "series/checks.hpp"
#include "series/periods.hpp"
#include "series/transform.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kMostRows = 2048;
constexpr std::size_t kShortest = 32;
constexpr std::size_t kParts = 16;
// The share of the variance between the parts' means that one step must explain. Independent means
// reach it about once in 300 times.
constexpr double kStepShare = 0.7;

// Each of the series' values stands for `block` rows.
void look(View x, std::size_t block, bool for_breaks, CalendarSigns& signs) {
  Values level;
  try {
    level = standardized_with_gaps(x, "", true);
  } catch (const InputError&) {
    return;
  }
  const std::vector<Cycle> cycles = find_cycles(level, {});
  if (!cycles.empty() && !signs.period) signs.period = cycles[0].period() * block;
  if (signs.period || !for_breaks) return;
  const StillRows none;
  const Adjuster adjuster(level, cycles, none, true);
  if (!adjuster.steps.breaks.empty()) signs.level_break = adjuster.steps.breaks[0] * block;
}

}  // namespace

CalendarSigns::CalendarSigns(View x) {
  if (x.size() < kShortest) return;
  const std::size_t block = (x.size() + kMostRows - 1) / kMostRows;
  const std::size_t rows = std::min(x.size(), kMostRows);
  look(x.slice(x.size() - rows, rows), 1, block == 1, *this);
  if (block > 1 && !any()) look(block_means(x, block), block, true, *this);
}

std::string CalendarSigns::words() const {
  if (period) return text("a season of ", std::round(*period * 10) / 10, " rows");
  return text("a break near row ", level_break.value_or(0));
}

bool may_have_break(View x) {
  const std::size_t length = x.size() / kParts, looked_at = std::min(length, kMostRows);
  std::array<double, kParts> means{};
  for (std::size_t i = 0; i < kParts; ++i) means[i] = sum(x.slice(i * length, looked_at));
  const double centre = sum({means.data(), kParts}) / kParts;
  double total = 0, before = 0, best = 0;
  for (std::size_t i = 1; i <= kParts; ++i) {
    total += square(means[i - 1] - centre);
    before += means[i - 1] - centre;
    if (i < kParts) best = std::max(best, square(before) * kParts / (i * (kParts - i)));
  }
  return best > kStepShare * total;
}

void warn_of_shared_calendar(View x, View y, const std::string& x_name, const std::string& y_name,
                             Warnings& warnings) {
  const CalendarSigns of_x(x);
  if (!of_x.any()) return;
  const CalendarSigns of_y(y);
  if (!of_y.any()) return;
  warnings.push_back(
      {WarningKind::assumption,
       text(x_name, " has ", of_x.words(), ", and ", y_name, " has ", of_y.words(),
            ". Two series that share a season or a break can look related for that reason alone. "
            "Set clean=True, or use analyze, to take them out.")});
}

void warn_of_extreme_value(View residuals, double share, View x, const std::string& name,
                           Warnings& warnings) {
  if (residuals.size() < kShortest) return;
  const Range range = finite_range(residuals, name);
  const double held = square(std::max(-range.min, range.max)) / residuals.size();
  if (held <= share) return;
  const double mean = spread_of(x).mean;
  std::size_t row = 0;
  double farthest = 0;
  for (std::size_t t = 0; t < x.size(); ++t) {
    if (std::abs(x[t] - mean) > farthest)
      std::tie(farthest, row) = std::pair(std::abs(x[t] - mean), t);
  }
  warnings.push_back(
      {WarningKind::assumption,
       text("one extreme value of ", name, " (", x[row], ", at position ", row, ") holds ",
            std::floor(100 * held), "% of the variance that is tested. Such an outlier can hide a ",
            "link, or make one. Check it, and set clean=True or use analyze, which work on "
            "ranks.")});
}

}  // namespace tsdep::detail
