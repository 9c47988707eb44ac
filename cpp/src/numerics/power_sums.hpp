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

// Where each normal variable is in part a constant with a random sign, which keeps the mean and
// takes this share from the variance.
PowerSums with_fixed_part(const PowerSums& sums, double loss);

// The upper tail of a scaled chi-square plus an independent normal variable with those cumulants,
// by Barndorff-Nielsen's saddlepoint formula. It takes no iteration.
double power_sum_log_tail(const PowerSums& sums, double x);

}  // namespace tsdep::detail
