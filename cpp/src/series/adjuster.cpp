#include "series/adjuster.hpp"

#include <algorithm>

#include "series/differences.hpp"
#include "series/periods.hpp"
#include "series/transform.hpp"

namespace tsdep::detail {
namespace {

// A straight line makes a random walk look rougher, so what it leaves must clear a higher bar.
constexpr double kDetrendedRoughness = 2;
// Residuals are limited to this many mean sizes when a season is fitted again.
constexpr double kSeasonClip = 3;

}  // namespace

Adjuster::Adjuster(View x, const std::vector<Cycle>& cycles, const StillRows& still,
                   bool may_difference)
    : cycles_(cycles), still_(still) {
  Values rest = start(x);
  clip_gross_errors(rest);
  const Values line = Steps{{}, true}.pattern(rest);
  subtract(rest, line);
  harmonics_ = remove_seasons(cycles, rest);
  const double about_the_line = roughness_share(rest);
  for (std::size_t t = 0; t < rest.size(); ++t) rest[t] += line[t];

  steps = find_steps(rest);
  if (steps.breaks.empty()) {
    differenced = roughness_share(rest) < 1 && about_the_line < kDetrendedRoughness;
  } else {
    // Each break makes it look rougher still.
    steps.remove_from(rest);
    differenced = roughness_share(rest) < kDetrendedRoughness + steps.breaks.size() / 2.0 &&
                  about_the_line < kDetrendedRoughness;
  }
  differenced = differenced && may_difference;
  if (!differenced) return;
  steps = {};
  rest = start(x);
  harmonics_ = remove_seasons(cycles, rest);
}

Values Adjuster::apply(View x, bool robust) const {
  Values rest = start(x);
  if (robust) clip_gross_errors(rest);
  steps.remove_from(rest);
  if (cycles_.empty()) return rest;
  // Seasons and steps are not orthogonal, so each is fitted to what the other leaves.
  const int rounds = steps.slope || !steps.breaks.empty() || cycles_.size() > 1 ? 3 : 1;
  for (int round = 1; round <= rounds; ++round) {
    refit_seasons(rest, robust && round == rounds);
    steps.remove_from(rest);
  }
  return rest;
}

// A change is taken from the last row that was open, since nothing happened in between.
Values Adjuster::start(View x) const {
  Values values(x.begin(), x.end());
  if (differenced) {
    for (const std::size_t row : still_.closed) values[row] = row > 0 ? values[row - 1] : NAN;
    const Values changes = differences(values, false);
    values[0] = NAN;
    std::copy(changes.begin(), changes.end(), values.begin() + 1);
  }
  for (const std::size_t row : still_.closed) values[row] = NAN;
  for (const std::size_t row : still_.carried) values[row] = NAN;
  return values;
}

void Adjuster::refit_seasons(Values& x, bool robust) const {
  for (std::size_t i = 0; i < cycles_.size(); ++i) {
    if (harmonics_[i].empty()) continue;
    subtract(x, cycles_[i].pattern(x, harmonics_[i]));
    for (int round = 0; robust && round < 2; ++round) {
      Values limited = x;
      const double limit = kSeasonClip * mean_size(x);
      clip(limited, -limit, limit);
      subtract(x, cycles_[i].pattern(limited, harmonics_[i]));
    }
  }
}

}  // namespace tsdep::detail
