#include "series/breaks.hpp"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"
#include "series/cycle.hpp"
#include "series/regression.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kMostBreaks = 8;
constexpr std::size_t kShortestStretch = 8;
// A long series is scanned at this many places first, and then around the best.
constexpr std::size_t kMostPlaces = 128;
// The bar is low, and ignores persistence, because taking out a line that is not there costs
// almost nothing, while two faint trends look like a link at every lag.
constexpr double kTrendTStatistic = 2.5;

// A break and its level cost 3 log n in the modified Schwarz criterion. With that, 4% of stretches
// of daily stock returns got one, so it is 4 log n here.
double break_penalty(double count) { return 4 * std::log(count); }

// Sums of 1, t, x, t^2, t x and x^2.
struct Sums {
  double count = 0, t = 0, x = 0, tt = 0, tx = 0, xx = 0;

  void add(double time, double value) {
    *this = {count + 1,        t + time,          x + value,
             tt + time * time, tx + time * value, xx + value * value};
  }
  Sums operator-(const Sums& less) const {
    return {count - less.count, t - less.t, x - less.x, tt - less.tt, tx - less.tx, xx - less.xx};
  }
  Sums operator+(const Sums& more) const {
    return {count + more.count, t + more.t, x + more.x, tt + more.tt, tx + more.tx, xx + more.xx};
  }
};

// Sums of products about the means of their stretches.
struct Scatter {
  double tt = 0, tx = 0, xx = 0;

  void add(const Sums& from, const Sums& to, double sign = 1) {
    const double count = to.count - from.count, t = to.t - from.t, x = to.x - from.x;
    if (count == 0) return;
    tt += sign * (to.tt - from.tt - t * t / count);
    tx += sign * (to.tx - from.tx - t * x / count);
    xx += sign * (to.xx - from.xx - x * x / count);
  }
  double residual(bool slope) const { return std::max(1e-300, slope ? xx - tx * tx / tt : xx); }
};

double time_of(std::size_t row, std::size_t n) { return (row - 0.5 * n) / n; }

Sums sums_of(View x, std::size_t first, std::size_t last) {
  return vectorized([=](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    Pack count{}, t{}, total{}, tt{}, tx{}, xx{};
    Pack rows = simd.lane_numbers() + (first - 0.5 * x.size());
    const double unit = 1.0 / x.size();
    std::size_t row = first;
    for (; row + simd.kLanes <= last;
         row += simd.kLanes, rows += static_cast<double>(simd.kLanes)) {
      const Pack read = simd.load(x.data() + row), lowest = simd.broadcast(-HUGE_VAL);
      const Pack there = read >= lowest ? simd.broadcast(1) : Pack{};
      const Pack value = read >= lowest ? read : Pack{}, time = there * rows * unit;
      count += there;
      t += time;
      total += value;
      tt += time * time;
      tx += time * value;
      xx += value * value;
    }
    Sums sums{lane_sum(count), lane_sum(t),  lane_sum(total),
              lane_sum(tt),    lane_sum(tx), lane_sum(xx)};
    for (; row < last; ++row) {
      if (is_observed(x[row])) sums.add(time_of(row, x.size()), x[row]);
    }
    return sums;
  });
}

// Binary segmentation.
class Splitter {
 public:
  explicit Splitter(View x) : x_(x), stride_(1 + x.size() / kMostPlaces) {
    for (std::size_t t = 0; t < x.size(); t += stride_) {
      marks_.push_back(all_);
      all_ = all_ + sums_of(x, t, std::min(x.size(), t + stride_));
    }
  }

  double count() const { return all_.count; }

  Sums between(std::size_t first, std::size_t last) const {
    return (last == x_.size() ? all_ : before(last)) - before(first);
  }

  Scatter scatter(const std::vector<std::size_t>& breaks) const {
    Scatter total;
    Sums from;
    for (const std::size_t row : breaks) total.add(std::exchange(from, before(row)), before(row));
    total.add(from, all_);
    return total;
  }

  // Adds the break that lowers the residual most, and says whether there was room for one.
  bool split(Steps& steps) const {
    const Scatter whole = scatter(steps.breaks);
    const double shortest = std::max<double>(kShortestStretch, count() / 100);
    double least = HUGE_VAL;
    std::size_t best = 0;
    const auto scan = [&](std::size_t first, std::size_t last, std::size_t stride) {
      Sums from, to, at = before(first);
      std::size_t end = 0;
      for (std::size_t row = first; row < last; row += stride) {
        if (row >= end) {
          const auto next = std::upper_bound(steps.breaks.begin(), steps.breaks.end(), row);
          end = next == steps.breaks.end() ? x_.size() : *next;
          from = next == steps.breaks.begin() ? Sums() : before(*(next - 1));
          to = end == x_.size() ? all_ : before(end);
        }
        if (stride == stride_) at = marks_[row / stride_];
        if (at.count - from.count >= shortest && to.count - at.count >= shortest) {
          Scatter parts = whole;
          parts.add(from, to, -1);
          parts.add(from, at);
          parts.add(at, to);
          const double residual = parts.residual(steps.slope);
          if (residual < least) std::tie(least, best) = std::pair(residual, row);
        }
        if (is_observed(x_[row])) at.add(time_of(row, x_.size()), x_[row]);
      }
    };
    scan(0, x_.size(), stride_);
    if (best == 0) return false;
    if (stride_ > 1) scan(best - stride_, std::min(x_.size(), best + stride_), 1);
    steps.breaks.insert(std::upper_bound(steps.breaks.begin(), steps.breaks.end(), best), best);
    return true;
  }

 private:
  Sums before(std::size_t row) const {
    Sums sums = marks_[row / stride_];
    for (std::size_t t = row - row % stride_; t < row; ++t) {
      if (is_observed(x_[t])) sums.add(time_of(t, x_.size()), x_[t]);
    }
    return sums;
  }

  View x_;
  std::size_t stride_;
  std::vector<Sums> marks_;  // the sums before every stride-th row
  Sums all_;
};

Values without(const Steps& steps, View x) {
  Values rest(x.begin(), x.end());
  steps.remove_from(rest);
  return rest;
}

double penalty_of(const Steps& steps, double count) {
  return steps.breaks.size() * break_penalty(count) + (steps.slope ? square(kTrendTStatistic) : 0);
}

// Schwarz's criterion with AR(1) errors. A candidate changes few terms, so it needs no pass.
class RoughCriterion {
 public:
  RoughCriterion(View x, const Splitter& splitter) : x_(x), splitter_(splitter) {
    Values changes(x.size() - 1);
    for (std::size_t t = 1; t < x.size(); ++t) changes[t - 1] = x[t] - x[t - 1];
    changes_ = spread_of(changes);
  }

  double of(const Steps& steps) const {
    const Scatter scatter = splitter_.scatter(steps.breaks);
    const double rise = steps.slope && scatter.tt > 0 ? scatter.tx / scatter.tt : 0;
    const auto level_of = [&](std::size_t i) {
      const Sums sums = splitter_.between(i == 0 ? 0 : steps.breaks[i - 1],
                                          i < steps.breaks.size() ? steps.breaks[i] : x_.size());
      return (sums.x - rise * sums.t) / std::max(1.0, sums.count);
    };
    double jumps = 0, squares = changes_.variance * changes_.count;
    for (std::size_t i = 0; i < steps.breaks.size(); ++i) {
      const double change = x_[steps.breaks[i]] - x_[steps.breaks[i] - 1] - changes_.mean;
      if (!is_observed(change)) continue;
      const double jump = level_of(i + 1) - level_of(i);
      jumps += jump;
      squares += jump * (jump - 2 * change);
    }
    const double count = splitter_.count(),
                 variance = std::max(scatter.residual(rise != 0) / count, 1e-300);
    const double pairs = changes_.count;
    const double rho =
        pairs == 0
            ? 0
            : std::clamp(1 - (squares / pairs - square(jumps / pairs)) / (2 * variance), 0.0, 1.0);
    return count * std::log(variance * std::max(1 - rho * rho, 1e-12)) + penalty_of(steps, count);
  }

 private:
  View x_;
  const Splitter& splitter_;
  Spread changes_;
};

// The same with errors that may have long memory.
double full_criterion(const Steps& steps, View x) {
  Regression regression(without(steps, x));
  regression.offer_own_lags(4);
  regression.offer_own_averages();
  regression.fit(false);
  return regression.criterion() + penalty_of(steps, regression.target_spread().count);
}

}  // namespace

void Steps::add_fit(View x, double sign, double* out) const {
  const std::size_t n = x.size();
  std::vector<std::size_t> ends = breaks;
  ends.push_back(n);
  std::vector<Sums> stretches(ends.size());
  Scatter scatter;
  for (std::size_t i = 0; i < ends.size(); ++i) {
    scatter.add({}, stretches[i] = sums_of(x, i == 0 ? 0 : ends[i - 1], ends[i]));
  }
  const double rise = slope && scatter.tt > 0 ? scatter.tx / scatter.tt : 0;
  for (std::size_t i = 0, t = 0; i < ends.size(); ++i) {
    const Sums& sums = stretches[i];
    const double level = (sums.x - rise * sums.t) / std::max(1.0, sums.count);
    const double start = level + rise * time_of(0, n), step = rise / n;
    for (; t < ends[i]; ++t) out[t] += sign * (start + step * static_cast<std::ptrdiff_t>(t));
  }
}

Values Steps::pattern(View x) const {
  Values fitted(x.size());
  add_fit(x, 1, fitted.data());
  return fitted;
}

Steps find_steps(View x) {
  const Splitter splitter(x);
  const double count = splitter.count();
  const Scatter whole = splitter.scatter({});
  const double explained = whole.residual(false) / whole.residual(true) - 1;
  Steps plain{{}, explained * (count - 2) >= square(kTrendTStatistic)};

  Steps best = plain;
  double least = HUGE_VAL;
  std::optional<RoughCriterion> rough;
  for (const bool slope : {false, true}) {
    Steps steps{{}, slope};
    double residual = whole.residual(slope);
    // Two breaks that make a bump may pay only together.
    for (int failures = 0; failures < 2 && steps.breaks.size() < kMostBreaks;) {
      if (!splitter.split(steps)) break;
      const double before = std::exchange(residual, splitter.scatter(steps.breaks).residual(slope));
      if (count * std::log(before / residual) < break_penalty(count)) {
        ++failures;
        continue;
      }
      if (!rough) least = rough.emplace(x, splitter).of(plain);
      const double criterion = rough->of(steps);
      if (criterion < least) std::tie(least, best) = std::pair(criterion, steps);
    }
  }
  if (!rough || best.breaks.empty()) return plain;
  // Binary segmentation may place an early break between two true ones.
  for (std::size_t i = best.breaks.size(); i-- > 0 && best.breaks.size() > 1;) {
    Steps fewer = best;
    fewer.breaks.erase(fewer.breaks.begin() + i);
    const double criterion = rough->of(fewer);
    if (criterion < least) std::tie(least, best) = std::pair(criterion, fewer);
  }
  return full_criterion(best, x) < full_criterion(plain, x) ? best : plain;
}

}  // namespace tsdep::detail
