// What bends the spectrum of a series with stationary long memory away from a power law.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep::detail {

// (1 - ar B)(1 - B)^d x = (1 + ma B) e, plus white noise with `noise` times the variance of e.
struct ShortRun {
  double d = 0;
  double ar = 0;
  double ma = 0;
  double noise = 0;

  // The spectrum over that of (1 - B)^-d e.
  double bend(double frequency) const;
};

// The best by AIC of ARFIMA(p, d, q) with p, q <= 1, and of ARFIMA(0, d, 0) with noise, from the
// periodogram at j = 1..(n-1)/2.
ShortRun fit_short_run(View ordinates, std::size_t n);

}  // namespace tsdep::detail
