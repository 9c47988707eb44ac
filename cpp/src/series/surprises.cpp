#include "series/surprises.hpp"

#include <algorithm>

#include "numerics/require.hpp"
#include "series/adjuster.hpp"
#include "series/periods.hpp"
#include "series/scale.hpp"
#include "series/scores.hpp"
#include "series/transform.hpp"
#include "spectral/autoregression.hpp"

namespace tsdep::detail {
namespace {

// A series is discrete if one value takes this share of its rows: counts with a mean up to 4, say.
constexpr double kDiscreteShare = 0.2;
// Less than this share of the variance is rounding, not data.
constexpr double kNothingLeft = 1e-13;
// A given series' lags enter more easily than others: what is missed of them is shared.
constexpr double kDriverPenalty = 4;

// The series on the scale on which it is cleaned.
struct Scaled {
  Values values;
  bool logarithm = false;
  bool discrete = false;
};

// The choice ignores the still rows, but they keep their values, from which changes are taken.
Scaled choose_scale(View x, const Values& level, bool discrete, const StillRows& still,
                    const Drivers& drivers) {
  if (discrete) return {level, false, true};
  Values open;
  if (!still.closed.empty()) open.assign(x.begin(), x.end());
  for (const std::size_t row : still.closed) open[row] = NAN;
  double log_slope = 0;
  Values logs = logarithms(open.empty() ? x : View(open), true, &log_slope);
  if (logs.empty()) return {level};
  open = level;
  for (const std::size_t row : still.closed) open[row] = NAN;
  rescale(open);
  if (!prefers_logarithm(open, logs, log_slope, drivers)) return {level};
  return {std::move(logs), true};
}

bool is_discrete_when_open(Values level, const StillRows& still) {
  for (const std::size_t row : still.closed) level[row] = NAN;
  for (const std::size_t row : still.carried) level[row] = NAN;
  return has_common_value(level, kDiscreteShare);
}

[[noreturn]] void refuse_as_explained(const std::string& name, const Drivers& drivers) {
  std::string names;
  for (const Driver& driver : drivers) names.append(names.empty() ? "" : ", ").append(driver.name);
  refuse(name, " is explained wholly by the given series (", names,
         "), so nothing of it is left to test; take it out of the series to test, or out of given");
}

void require_own_part(View level, const std::string& name, const Drivers& drivers) {
  if (drivers.empty()) return;
  const std::size_t n = level.size();
  // The first rows lack the lags, and a long run of them would hide a perfect fit.
  Values later(level.begin(), level.end());
  std::fill_n(later.begin(), longest_driver_lag(n), NAN);
  Regression regression(std::move(later));
  for (const Driver& driver : drivers) {
    regression.offer(driver.level, 0, longest_driver_lag(n), kDriverPenalty);
  }
  regression.fit(false);
  if (regression.unexplained() < 1e3 * kNothingLeft) refuse_as_explained(name, drivers);
}

// The given series lose the same patterns as the series did, as Frisch and Waugh's theorem asks.
void offer_drivers(const Drivers& drivers, const Adjuster& adjuster, bool logarithm,
                   Regression& regression) {
  for (const Driver& driver : drivers) {
    const std::size_t last = longest_driver_lag(driver.level.size());
    const auto offer = [&](const Values& form, double penalty) {
      if (form.empty()) return;
      const Values adjusted = adjuster.apply(form, false);
      if (spread_of(adjusted).variance > kNothingLeft) regression.offer(adjusted, 0, last, penalty);
    };
    const bool logged = logarithm && !driver.log_level.empty();
    offer(driver.level, logged ? regression.usual_penalty() : kDriverPenalty);
    offer(driver.log_level, logged ? kDriverPenalty : regression.usual_penalty());
    if (!adjuster.differenced) offer(driver.changes, kDriverPenalty);
    for (const Values& shape : driver.shapes) {
      offer(shape, regression.usual_penalty() + kDriverPenalty);
      if (adjuster.differenced) {
        regression.offer(shape, 0, last, regression.usual_penalty() + kDriverPenalty);
      }
    }
  }
}

}  // namespace

void offer_past(const std::vector<Cycle>& cycles, std::size_t order, Regression& regression) {
  regression.offer_own_lags(order);
  regression.offer_own_averages();
  for (const Cycle& cycle : cycles) {
    const auto period = static_cast<std::size_t>(std::lround(cycle.period()));
    for (const std::size_t lag : {period - 1, period, period + 1, 2 * period, 2 * period + 1}) {
      if (lag > order) regression.offer_own_lag(lag, regression.usual_penalty() + 2);
    }
  }
}

Surprises find_surprises(View x, const std::string& name, const Seasons& seasons,
                         const Drivers& drivers, bool mask_missing) {
  Values level = standardized_with_gaps(x, name, mask_missing);
  require_own_part(level, name, drivers);
  Scaled scaled = choose_scale(x, level, has_common_value(level, kDiscreteShare), {}, drivers);

  Surprises found;
  found.cycles = find_cycles(scaled.values, seasons);
  const StillRows still = find_still_rows(x, level, found.cycles);
  const std::size_t still_rows = still.carried.size() + still.closed.size();
  if (!still.closed.empty() || (still_rows > 0 && scaled.discrete)) {
    scaled = choose_scale(x, level, is_discrete_when_open(level, still), still, drivers);
  }
  if (!scaled.discrete) level = Values();
  const Adjuster adjuster(scaled.values, found.cycles, still, !scaled.discrete);
  found.discrete = scaled.discrete;
  found.adjusted = adjuster.apply(scaled.values, drivers.empty() && !scaled.discrete);
  scaled.values = Values();
  const Spread left = rescale(found.adjusted);
  require(left.count >= 10, name, " has only ", left.count, " values that follow another one, and ",
          "it wanders, so its changes cannot be taken; resample it to a coarser step");
  const auto require_surprises = [&](double share) {
    require(share > kNothingLeft, name, " is explained perfectly by a trend, a cycle or its own ",
            "past, so it has no surprises to test; use a series with some randomness in it");
  };
  require_surprises(left.variance);

  Cleaning& done = found.cleaning;
  done.logarithm = scaled.logarithm;
  done.differenced = adjuster.differenced;
  done.detrended = adjuster.steps.slope;
  done.level_breaks = adjuster.steps.breaks;
  done.still_rows = still_rows;
  for (const Cycle& cycle : found.cycles) done.periods.push_back(cycle.period());
  if (scaled.discrete) {
    found.errors = level;
    for (std::size_t t = 0; t < x.size(); ++t) found.errors[t] += 0 * found.adjusted[t];
    found.scaled = found.errors;
    return found;
  }

  {
    Regression regression(found.adjusted);
    offer_past(found.cycles, default_max_order(left.count), regression);
    offer_drivers(drivers, adjuster, scaled.logarithm, regression);
    regression.fit(true);
    found.unexplained = regression.unexplained();
    found.errors = regression.take_errors();
  }
  if (!drivers.empty() && found.unexplained <= kNothingLeft) refuse_as_explained(name, drivers);
  require_surprises(found.unexplained);
  found.scaled = found.errors;

  for (const Cycle& cycle : found.cycles) divide_by_seasonal_size(found.scaled, cycle);
  divide_by_driven_size(found.scaled, drivers);
  done.variance_breaks = divide_between_breaks(found.scaled);
  done.rescaled = divide_by_recent_size(found.scaled);
  rescale(found.scaled);
  return found;
}

}  // namespace tsdep::detail
