/// \file
/// Fractional differencing.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep {

/// `(1 - B)^d x`, with x taken as zero before its start and its mean left in. d lies from -20 to
/// 20, and a negative one integrates.
std::vector<double> fractional_difference(View x, double d);

}  // namespace tsdep
