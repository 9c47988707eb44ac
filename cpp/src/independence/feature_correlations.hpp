// The cross-products of two series' features at every lag, by FFTs of the whole length.
#pragma once

#include <functional>

#include "independence/prepared.hpp"
#include "numerics/cross_products.hpp"

namespace tsdep::detail {

// The products of feature `x_feature` of x with feature `y_feature` of y.
struct FeaturePair {
  std::size_t x_feature;
  std::size_t y_feature;
  // Lag j >= 0 is at index j and lag -j at index length - j. With circular ends the length is n.
  double* products;
  std::size_t length;
};

// Visits the pairs of features that kept_pairs() selects, in a fixed order and on the calling
// thread. It holds only a few transforms at a time, so its memory is O(n) at any rank.
void for_each_feature_pair(const Prepared& x, const Prepared& y, Ends ends, double tolerance,
                           const std::function<void(const FeaturePair&)>& visit);

}  // namespace tsdep::detail
