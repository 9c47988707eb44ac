// The lagged products of two series' streams, as far as the checks need them.
#pragma once

#include <array>
#include <cstdint>

#include "analysis/lag_range.hpp"
#include "numerics/simd.hpp"

namespace tsdep::detail {

// Whether single lags are tested for a pair of features, out to the longest.
inline bool is_scanned(std::size_t x_feature, std::size_t y_feature) {
  return x_feature <= kSize && y_feature <= kSize;
}

struct FarLag {
  std::uint32_t pair;
  int lag;
  double product, overlap;
};

// A pair of features is numbered row by row.
inline constexpr std::size_t kFeaturePairs = kFeatureCount * kFeatureCount;
inline std::size_t pair_of(std::size_t x_feature, std::size_t y_feature) {
  return x_feature * kFeatureCount + y_feature;
}

struct StreamProducts {
  explicit StreamProducts(std::size_t last_near_lag)
      : reach(static_cast<int>(last_near_lag)), rows_((kFeaturePairs + 1) * width()) {}

  // The near lags are -reach..reach, and these point at lag 0.
  std::size_t width() const { return 2 * static_cast<std::size_t>(reach) + 1; }
  double* near_lags(std::size_t pair) { return &rows_[pair * width() + reach]; }
  const double* near_lags(std::size_t pair) const { return &rows_[pair * width() + reach]; }
  // What the product of two white streams would have as its variance: the number of rows that both
  // have, weighted by their activity.
  double* overlaps() { return near_lags(kFeaturePairs); }
  const double* overlaps() const { return near_lags(kFeaturePairs); }

  int reach;
  // The sum over all lags of the products of the two streams' autocorrelations.
  std::array<double, kFeaturePairs> bartlett_factors{};
  // The few lags beyond that may be a peak. Those of a pair of features come nearest first, and the
  // negative before the positive.
  std::vector<FarLag> far_lags;

 private:
  Values rows_;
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

// For one pair, in two steps, of which the second reads only the values of the scanned features.
// It returns the shocks' correlations at -max_lag..max_lag.
StreamProducts multiply_unscanned(const Streams& x, const Streams& y, const LagRange& range);
Values multiply_scanned(const Streams& x, const Streams& y, const LagRange& range,
                        const LagShares& shares, StreamProducts& products);

double correlation_of(double product, double overlap);

}  // namespace tsdep::detail
