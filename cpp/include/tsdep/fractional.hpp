// Fractional differencing.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep {

// (1 - B)^d x, with x taken as zero before its start and its mean left in. A negative d integrates.
std::vector<double> fractional_difference(View x, double d);

}  // namespace tsdep
