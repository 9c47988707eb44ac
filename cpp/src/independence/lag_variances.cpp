#include "independence/lag_variances.hpp"

#include "numerics/simd.hpp"

namespace tsdep::detail {
namespace {

Buffer raised(View values, int power) {
  Buffer result(values.size());
  vectorized([=, out = result.data()] {
    for (std::size_t t = 0; t < values.size(); ++t) {
      const double squared = values[t] * values[t];
      out[t] = power == 2 ? squared : squared * squared;
    }
  });
  return result;
}

}  // namespace

std::vector<double> power_products(View x, View y, int power, std::size_t max_lag, Ends ends) {
  std::vector<double> products = cross_products(raised(x, power), raised(y, power), max_lag, ends);
  for (double& product : products) product = std::max(product, 0.0);  // an FFT's rounding
  return products;
}

}  // namespace tsdep::detail
