// Which lags the checks of a pair look at, and what each counts for.
#pragma once

#include <array>
#include <map>

#include "analysis/side.hpp"
#include "numerics/chi_square_mixture.hpp"

namespace tsdep::detail {

inline constexpr std::size_t kFewestShared = 10;

// The rows that count in both.
std::size_t shared_count(const Streams& x, const Streams& y);
// The same, but refuses fewer than kFewestShared.
std::size_t checked_count(const Side& x, const Side& y);

// Neither lag falls as the count rises.
struct LagRange {
  LagRange(std::size_t shared_rows, std::size_t length, std::optional<int> given_max_lag);

  std::size_t count;      // of the rows that both series have
  std::size_t max_lag;    // of the single lags
  std::size_t bandwidth;  // of the weighted sum, whose last lag is one less
};

// The first and the last lag up to `last` on the sides that the direction asks for.
std::pair<int, int> lags_up_to(std::size_t last, Direction direction);

// A single lag's share of the level, before it is scaled: summable, so that a longer range costs
// the short lags almost nothing.
class LagShares {
 public:
  explicit LagShares(std::size_t max_lag);

  // Twice the logarithm of the share, which is added to a lag's squared score.
  double handicap(int lag) const { return handicaps_[std::abs(lag)]; }
  // Of all the lags up to `last`, on the given sides.
  double total(std::size_t last, Direction direction) const;

 private:
  Values handicaps_, totals_;
};

// The short lags under one bandwidth.
struct LagWindow {
  LagWindow(std::size_t bandwidth, std::size_t length);

  struct Law {
    ChiSquareMixture lags, of_one_feature;
  };
  const Law& law(Direction direction) const { return laws[direction == Direction::both ? 0 : 1]; }

  Values weights;  // in the sum of squares, from lag 0 on
  std::array<Law, 2> laws;
  // For a common, slowly changing factor: the weight of each product from lag 0 on, and the square
  // of that window's gain at the low frequencies, beyond which it is 1.
  Values factor_weights, factor_gains;
};

// Makes each when it is first asked for. Not for several threads.
class LagWindows {
 public:
  explicit LagWindows(std::size_t length) : length_(length) {}
  const LagWindow& of(std::size_t bandwidth) {
    return windows_.try_emplace(bandwidth, bandwidth, length_).first->second;
  }

 private:
  std::size_t length_;
  std::map<std::size_t, LagWindow> windows_;
};

}  // namespace tsdep::detail
