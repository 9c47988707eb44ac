// Finding the periods of a series, from the calendar's candidates and from the data alone.
#pragma once

#include "series/cycle.hpp"

namespace tsdep::detail {

// The known seasons, and those that show in the mean or in the size of the moves, shortest first.
// NaN marks a gap.
std::vector<Cycle> find_cycles(View x, const Seasons& seasons);

// x[t] - rho x[t - 1], without its mean and its gross errors, for the first autocorrelation rho.
// That leaves a spectrum flat enough for lines to be told from leakage.
Values quasi_differences(View x);

}  // namespace tsdep::detail
