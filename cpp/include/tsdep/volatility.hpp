/// \file
/// Long-memory stochastic volatility, the factor model built from it, and their simulators.
#pragma once

#include <cstdint>

#include "tsdep/core.hpp"
#include "tsdep/real_function.hpp"

namespace tsdep {

/// `exp(k z)` with `k^2 = log(2) / 2`, which gives a series the variance 2.
RealFunction exponential_volatility();

/// The series `e[t] volatility(z[t])`: e is iid, and z is Gaussian ARFIMA(0, d, 0) with variance 1.
struct StochasticVolatility {
  double d = 0.4;                                      ///< The memory of z, between -1/2 and 1/2.
  RealFunction volatility = exponential_volatility();  ///< A function of z, or a constant.
};

/// `y = beta factor + y_error` and `x = factor + x_error`, with three independent volatilities.
struct FactorModel {
  double beta = 1;                       ///< The loading of y on the factor.
  StochasticVolatility factor;           ///< The common factor.
  StochasticVolatility x_error{0, 1.0};  ///< The error of x; white noise by default.
  StochasticVolatility y_error{0, 1.0};  ///< The error of y; white noise by default.
  /// Of the standard normal shocks e of `factor`, `x_error` and `y_error`. Empty for the identity.
  Matrix shock_correlation;
};

namespace simulate {

/// What to draw. Row i of a result is the same whatever the number of rows or threads.
struct BatchOptions {
  std::size_t size = 1;    ///< The number of series, each a row.
  std::uint64_t seed = 0;  ///< The same seed gives the same draws.
};

/// Draws rows of n returns whose volatility has long memory.
Matrix stochastic_volatility(std::size_t n, const StochasticVolatility& model = {},
                             const BatchOptions& options = {});

/// The result of factor_model(), with a row for each draw.
struct FactorSample {
  Matrix y;       ///< beta times the factor, plus an error.
  Matrix x;       ///< The factor, plus another error.
  Matrix factor;  ///< The factor, which real data would not show.
};

/// Draws rows of n values of two series, and of the factor that they share.
FactorSample factor_model(std::size_t n, const FactorModel& model = {},
                          const BatchOptions& options = {});

}  // namespace simulate
}  // namespace tsdep
