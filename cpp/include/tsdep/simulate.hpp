// Exact simulation of stationary Gaussian series. Each row of a result is one series, and row i is
// the same whatever the number of rows or of threads.
#pragma once

#include <cstdint>

#include "tsdep/core.hpp"

namespace tsdep::simulate {

// The most values that one call makes.
inline constexpr std::size_t kMaxValues = 2'000'000'000;

struct ArfimaOptions {
  double d = 0;
  std::vector<double> ar;
  std::vector<double> ma;
  std::size_t size = 1;
  std::uint64_t seed = 0;
};

// (1 - ar1 B - ...)(1 - B)^d x = (1 + ma1 B + ...) e, with Var e = 1.
Matrix arfima(std::size_t n, const ArfimaOptions& options = {});

struct FgnOptions {
  double hurst = 0.5;
  std::size_t size = 1;
  std::uint64_t seed = 0;
};

// Fractional Gaussian noise with variance 1.
Matrix fgn(std::size_t n, const FgnOptions& options = {});

}  // namespace tsdep::simulate
