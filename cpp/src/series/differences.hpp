// Changes from one step to the next.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep::detail {

// x[t] - x[t - 1], or log x[t] - log x[t - 1] of positive values, for t from 1. A change to or from
// a missing value is missing.
std::vector<double> differences(View x, bool of_logarithms);

// (1 - B)^order x in place, with x taken as zero before its start. A negative order sums.
void difference_in_place(double* x, std::size_t n, int order);

}  // namespace tsdep::detail
