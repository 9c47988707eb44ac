// Long-memory stochastic volatility, the factor model built from it, and their simulators.
#pragma once

#include <cstdint>

#include "tsdep/core.hpp"
#include "tsdep/real_function.hpp"

namespace tsdep {

// exp(k z) with k^2 = log(2) / 2, which gives a series the variance 2.
RealFunction exponential_volatility();

// The series e_t volatility(z_t): e is iid, and z is Gaussian ARFIMA(0, d, 0) with variance 1.
struct StochasticVolatility {
  double d = 0.4;
  RealFunction volatility = exponential_volatility();
};

// y = beta factor + y_error and x = factor + x_error, with three independent volatilities.
struct FactorModel {
  double beta = 1;
  StochasticVolatility factor;
  StochasticVolatility x_error{0, 1.0};
  StochasticVolatility y_error{0, 1.0};
  // Of the standard normal shocks e of factor, x_error and y_error. Empty for the identity.
  Matrix shock_correlation;
};

namespace simulate {

// Each row of a result is one series, and row i is the same whatever the number of rows or threads.
struct BatchOptions {
  std::size_t size = 1;
  std::uint64_t seed = 0;
};

Matrix stochastic_volatility(std::size_t n, const StochasticVolatility& model = {},
                             const BatchOptions& options = {});

struct FactorSample {
  Matrix y;
  Matrix x;
  Matrix factor;
};

FactorSample factor_model(std::size_t n, const FactorModel& model = {},
                          const BatchOptions& options = {});

}  // namespace simulate
}  // namespace tsdep
