// How one series departs from iid Gaussian noise, in the terms that move a test's null law.
#pragma once

#include <array>

#include "series/features.hpp"

namespace tsdep::detail {

struct Design;

// A value's square norm is the sum of its squared features.
struct Traits {
  static constexpr std::size_t kOutliers = 4;

  void serialize(Archive& archive) {
    auto& [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s] = *this;
    archive(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s);
  }

  // These two are set by the test: whether the values are powers of residuals, and how many at each
  // end were disturbed by circular whitening.
  bool is_power = false;
  std::size_t edge = 0;
  double edge_surplus = 0;  // what that added to their squares
  double edge_largest = 0;  // the largest of those squares

  double trace = 1;         // the sum of the features' variances: the mean square norm
  double square_trace = 1;  // the sum of their squares

  // The features' autocorrelation profile, averaged by variance, and the sum of its noise's
  // squares.
  std::vector<double> autocorrelation;
  double autocorrelation_noise = 0;
  // The profile as it shows in sums over neighbouring lags; empty without a span.
  std::vector<double> windowed_autocorrelation;
  // The relative changes that this series' autocorrelation alone makes to the sum's variance, and
  // to its mean where lags are summed before they are squared.
  double lag_covariance = 0;
  double window_bias = 0;
  bool dependent = false;

  // The autocorrelation profile of the norm, times the variance of the square norm.
  std::vector<double> volatility;
  bool clustered = false;

  double excess = 0;  // the variance of the square norm beyond a Gaussian's, over square_trace
  std::array<double, kOutliers> outliers{};  // the largest square norms, largest first

  double skewness = 0;     // of a single feature, clipped so that one outlier does not make it
  bool has_zeros = false;  // exact ones, which stand for gaps that a partner may share
  bool uneven = false;     // whether it is clustered, has heavy tails or has zeros
};

// Fills in all that the design's calibration needs.
void describe_traits(const Design& design, View values, const FeatureMap& features, Traits& traits);

}  // namespace tsdep::detail
