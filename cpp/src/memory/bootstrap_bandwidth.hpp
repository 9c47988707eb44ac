// The bandwidth at which the plain estimate has the least bootstrap mean squared error.
//
// As in Arteche and Orbe (2016), each ordinate is redrawn from its neighbours, after a pilot
// estimate of d has levelled them. The bias and variance of the estimate then follow from local
// means and variances, so no draws are made. The pilot allows for curvature, on twice the current
// band, and the choice is repeated until it settles.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep::detail {

struct ChosenBandwidth {
  std::size_t bandwidth = 0;
  double pilot_error = 0;  // the pilot's standard error: how well the bias at that band is known
};

// `ordinates` holds the periodogram at j = 1..n/2.
ChosenBandwidth bootstrap_bandwidth(View ordinates);

}  // namespace tsdep::detail
