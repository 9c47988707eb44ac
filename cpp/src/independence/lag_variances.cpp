#include "independence/lag_variances.hpp"

#include <algorithm>

namespace tsdep::detail {

std::vector<double> power_products(View x, View y, int power, std::size_t max_lag, Ends ends) {
  std::vector<double> products = cross_products(x, y, max_lag, ends, power);
  for (double& product : products) product = std::max(product, 0.0);  // an FFT's rounding
  return products;
}

}  // namespace tsdep::detail
