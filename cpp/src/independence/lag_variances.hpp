// How much each lag's cross-product varies, given the sizes of the two series' values.
#pragma once

#include "numerics/cross_products.hpp"

namespace tsdep::detail {

// With random signs, sum_t x[t + k] y[t] has the variance sum_t x[t + k]^2 y[t]^2, and its fourth
// cumulant is -2 sum_t x[t + k]^4 y[t]^4. Both run over k = -max_lag..max_lag, `stride` apart.
struct LagVariances {
  const double* squares = nullptr;
  const double* fourths = nullptr;
  std::size_t stride = 1;
};

// sum_t x[t + k]^p y[t]^p for k = -max_lag..max_lag, where the power p is 2 or 4.
std::vector<double> power_products(View x, View y, int power, std::size_t max_lag, Ends ends);

}  // namespace tsdep::detail
