// The exact local Whittle estimate, from the periodogram of (1 - B)^d x.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep::detail {

// From here up, neither the plain estimate nor the demeaned exact one has a normal limit.
inline constexpr double kLastNormalMemory = 0.75;

// In both, x has mean zero.

// The best d in the whole range, with x less its first value where that d is 3/4 or more.
double fit_exact(View x, std::size_t m);

// Shimotsu's (2010) second step: the minimum nearest to a first estimate, with a level that moves
// from the mean to the first value as d goes from 1/2 to 3/4.
double refine_exact(View x, std::size_t m, double first_estimate, double its_error);

}  // namespace tsdep::detail
