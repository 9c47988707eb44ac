// How one series departs from iid Gaussian noise, in the terms that move a test's null law.
#pragma once

#include <array>

#include "independence/design.hpp"
#include "independence/features.hpp"

namespace tsdep::detail {

// A value's energy is the sum of its squared features.
struct Traits {
  static constexpr std::size_t kOutliers = 4;

  double trace = 1;         // the sum of the features' variances: the mean energy
  double square_trace = 1;  // the sum of their squares

  // The serial profile of the features, averaged by variance, and the sum of its noise's squares.
  std::vector<double> memory;
  double memory_noise = 0;
  // The profile as it shows in sums over neighbouring lags; empty without a span.
  std::vector<double> windowed_memory;
  // The relative changes that this series' autocorrelation alone makes to the sum's variance, and
  // to its mean where lags are summed before they are squared.
  double coupling = 0;
  double window_bias = 0;
  bool dependent = false;

  // The serial profile of the energy, times its variance.
  std::vector<double> volatility;
  bool clustered = false;

  double excess = 0;  // the variance of the energy beyond a Gaussian's, over square_trace
  std::array<double, kOutliers> outliers{};  // the largest energies, largest first

  // The values at each end that circular whitening disturbs, and the energy that it added there.
  std::size_t edge = 0;
  double edge_surplus = 0;
};

Traits find_traits(const Design& design, View values, const FeatureMap& features, std::size_t edge);

}  // namespace tsdep::detail
