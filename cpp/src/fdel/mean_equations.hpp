// The terms of the autocorrelations' equations, which the white-noise test shares.
#pragma once

#include "fdel/basis.hpp"

namespace tsdep::fdel::internal {

// cos(lag * l) at the ordinates of a series of length n, with a row for each lag.
Matrix lag_cosines(const std::vector<int>& lags, std::size_t n);

}  // namespace tsdep::fdel::internal
