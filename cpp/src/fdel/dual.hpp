// The dual of the empirical likelihood problem: maximise the sum of log(1 + t' z_j) over t.
#pragma once

#include "fdel/basis.hpp"

namespace tsdep::fdel::internal {

// Newton's method stops when its next step promises less than this. That step is still taken, so
// the error left in the value is near the 1.5th power.
inline constexpr double kFullPrecision = 1e-10;
inline constexpr double kDrawPrecision = 1e-4;

struct Dual {
  double value = 0;  // -log R: infinite unless zero lies strictly inside the convex hull
  Vector multiplier;
  std::size_t rank = 0;
  int iterations = 0;
  bool converged = false;
};

// z must be finite.
Dual solve_dual(const Matrix& z, double precision);

// 1 / (1 + t' z_j): the weights of the ordinates, times their number.
Vector relative_weights(const Matrix& z, View multiplier);

}  // namespace tsdep::fdel::internal
