// Bartlett's formula, from the product of two periodograms.
#pragma once

#include "numerics/fft.hpp"

namespace tsdep::detail {

struct JointSpectrum {
  // The periodograms run from frequency 0 to pi. `lag_spread` is the variance of the lags, by
  // their weights.
  JointSpectrum(View x, View y, const RealFft& fft, double lag_spread);

  // Of two cross-products over the root of n, by the gap between their lags, around the circle.
  Buffer covariances;
  // Each frequency's power is given, where in a normal series it would vary. That lowers the sum's
  // variance by twice this share of its squared mean.
  double given_share = 0;
  bool has_line = false;  // of a cycle that both series have
};

}  // namespace tsdep::detail
