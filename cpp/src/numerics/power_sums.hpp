// The law of a quadratic form in normal variables, from its first four cumulants.
#pragma once

#include <array>

#include "tsdep/core.hpp"

namespace tsdep::detail {

// The sums of the powers 1 to 4 of the weights of a sum of chi-squares with one degree each. The
// m-th cumulant is 2^(m - 1) (m - 1)! times the m-th of them, so independent parts add up.
using PowerSums = std::array<double, 4>;

// The weights are the eigenvalues of a symmetric matrix, which is 0 beyond `band` diagonals on each
// side of the main one.
PowerSums eigenvalue_power_sums(const Matrix& matrix, std::size_t band);

// The same mean with this share less variance, from smaller weights with more degrees.
inline PowerSums with_less_variance(const PowerSums& sums, double share) {
  const double kept = 1 - share;
  return {sums[0], sums[1] * kept, sums[2] * kept * kept, sums[3] * kept * kept * kept};
}

// The upper tail of a scaled chi-square plus an independent normal variable with those cumulants,
// by Barndorff-Nielsen's saddlepoint formula. It takes no iteration.
double power_sum_log_tail(const PowerSums& sums, double x);

}  // namespace tsdep::detail
