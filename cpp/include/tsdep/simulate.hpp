/// \file
/// Exact simulation of stationary Gaussian series. Each row of a result is one series, and row i is
/// the same whatever the number of rows or of threads.
#pragma once

#include <cstdint>

#include "tsdep/core.hpp"

namespace tsdep::simulate {

/// The most values that one call makes.
inline constexpr std::size_t kMaxValues = 2'000'000'000;

/// The options of arfima(). The defaults give white noise.
struct ArfimaOptions {
  double d = 0;  ///< The memory, between -1/2 and 1/2.
  /// The autoregressive coefficients from lag 1, which must be stationary.
  std::vector<double> ar;
  std::vector<double> ma;  ///< The moving-average coefficients from lag 1.
  std::size_t size = 1;    ///< The number of series, each a row.
  std::uint64_t seed = 0;  ///< The same seed gives the same draws.
};

/// Draws rows of n values from `(1 - ar1 B - ...)(1 - B)^d x = (1 + ma1 B + ...) e`, with standard
/// normal e.
Matrix arfima(std::size_t n, const ArfimaOptions& options = {});

/// The options of fgn().
struct FgnOptions {
  double hurst = 0.5;      ///< The Hurst exponent, between 0 and 1.
  std::size_t size = 1;    ///< The number of series, each a row.
  std::uint64_t seed = 0;  ///< The same seed gives the same draws.
};

/// Draws rows of n values of fractional Gaussian noise with variance 1.
Matrix fgn(std::size_t n, const FgnOptions& options = {});

}  // namespace tsdep::simulate
