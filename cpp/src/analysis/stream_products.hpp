// The lagged products of two series' streams, as far as the checks need them.
#pragma once

#include <array>

#include "analysis/lag_range.hpp"
#include "numerics/simd.hpp"

namespace tsdep::detail {

// Whether single lags are tested for a pair of features, out to the longest.
inline bool is_scanned(std::size_t x_feature, std::size_t y_feature) {
  return x_feature <= kSize && y_feature <= kSize;
}

struct FarLag {
  int lag;
  double product, overlap;
};

struct LagProducts {
  Values near_lags;  // at -reach..reach
  // Of those beyond, the few that may be the peak: nearest first, and the negative before the
  // positive.
  std::vector<FarLag> far_lags;
  // The sum over all lags of the products of the two streams' autocorrelations.
  double bartlett_factor = 1;
};

struct StreamProducts {
  LagProducts& of(std::size_t x_feature, std::size_t y_feature) {
    return pairs[x_feature * kFeatureCount + y_feature];
  }
  const LagProducts& of(std::size_t x_feature, std::size_t y_feature) const {
    return pairs[x_feature * kFeatureCount + y_feature];
  }
  int reach() const { return static_cast<int>(overlaps.size() / 2); }

  // What the product of two white streams would have as its variance, at -reach..reach: the number
  // of rows that both have, weighted by their activity.
  Values overlaps;
  std::array<LagProducts, kFeatureCount * kFeatureCount> pairs;
};

// Two streams with no frequency in common have no correlation at any lag, but for their ends.
inline constexpr double kLeastBartlettFactor = 0.5;
// A lag with less overlap than this has no score.
inline constexpr double kLeastOverlap = 5;

// Whatever their scores, the lags 1 and 2 on a side beat every lag whose squared score is below
// this, for the first place and for the second.
inline double least_peak(const LagShares& shares, int lag) {
  return shares.handicap(2) - shares.handicap(lag);
}

// Positive where a lag's squared score, before any allowance for heavy tails, is above `least`.
template <class Number>
TSDEP_INLINE Number peak_margin(const Number& product, const Number& overlap, const Number& factor,
                                double least) {
  const Number square = product * product, scale = factor * overlap;
  return square * (scale * overlap + square) - least * (overlap + 3.0) * scale * scale;
}

// For one pair. `correlations` gets the shocks' at -max_lag..max_lag.
StreamProducts multiply_streams(const Streams& x, const Streams& y, const LagRange& range,
                                const LagShares& shares, Values& correlations);

double correlation_of(double product, double overlap);

}  // namespace tsdep::detail
