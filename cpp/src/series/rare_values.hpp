// Heavy tails need many features, of which most vary only among a few rare values.
#pragma once

#include "series/features.hpp"

namespace tsdep::detail {

// The features of a series, turned so that they fall into two sets.
struct SplitFeatures {
  SplitFeatures() = default;
  SplitFeatures(View values, const FeatureMap& features);

  FeatureMap common;  // uncorrelated and centred, as the whole set was
  // The others, which are taken for 0 but at these rows: a row of whole panels for each.
  std::vector<std::size_t> rare_rows;
  Matrix rare;
};

}  // namespace tsdep::detail
