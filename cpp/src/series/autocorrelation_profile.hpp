// A short description of a series' autocorrelation at every scale.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep::detail {

// A long series is described from this many evenly spread stretches of it.
inline constexpr std::size_t kStretches = 16;
inline constexpr std::size_t kStretchLength = 2048;

// The values themselves where they are few enough, and otherwise the stretches, end to end.
std::vector<double> profile_sample(View values);

// The lag at the middle of each component, for a series of length n.
std::vector<std::size_t> profile_lags(std::size_t n);

// The components are the first autocorrelations, then their means over octaves of lags. They are
// scaled so that the dot product of two profiles is the sum over all k != 0 of rho_x(k) rho_y(k).
struct AutocorrelationProfile {
  std::vector<double> components;
  std::vector<double> noise;  // the variance of each component for an iid series
  bool significant = false;   // whether iid is rejected, at about the 0.1% level
};

// `sample` is a transformation of profile_sample() of a series of length n, and is overwritten.
// It is clipped at three standard deviations, so that one outlier meeting another is no evidence.
AutocorrelationProfile autocorrelation_profile(std::vector<double>& sample, std::size_t n);

}  // namespace tsdep::detail
