// Whitening in the frequency domain: each DFT ordinate over the root of its spectrum.
#pragma once

#include "spectral/dft.hpp"
#include "spectral/family.hpp"

namespace tsdep::detail {

// Each returns the whitened series in its first n values, with mean 0 and variance 1. The filter is
// circular and has zero phase, so it smears lags and leaves a disturbance where the ends meet.
Buffer whiten(StandardizedDft dft, const Family& family, View theta);
Buffer whiten(StandardizedDft dft, const KnownSpectrum& spectrum);

}  // namespace tsdep::detail
