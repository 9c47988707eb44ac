// The periodograms of one series' features, from which Bartlett's formula starts.
#pragma once

#include "independence/design.hpp"
#include "numerics/power_sums.hpp"

namespace tsdep::detail {

struct FeatureSpectra {
  // Features that are taken to share one spectrum.
  struct Group {
    std::vector<double> periodogram;  // at the frequencies 0..pi, with mean 1 over the circle
    PowerSums variances{};            // of the features
  };

  // Computed at the first call for each series.
  static const FeatureSpectra& of(const Design& design, const Prepared& series);

  std::size_t length = 0;  // of the transforms
  // The most persistent combination of the features, then that with the most variance, and then
  // all the others, as far as there are any.
  std::vector<Group> groups;
  // Of the first group's sums over 4, 8, 16, ... values, over the fourth root of their number.
  std::vector<double> skewness;
  // Each value's square norm over the mean one. Empty for a single feature.
  std::vector<double> norms;
};

}  // namespace tsdep::detail
