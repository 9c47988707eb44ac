// P-values that allow for running several checks.
#pragma once

#include "tsdep/analyze.hpp"

namespace tsdep::detail {

// Holm's step-down adjustment, in which each check is charged only the chance that it could give
// so small a p-value. A shift p-value is a multiple of 1 / n, so below that it costs nothing.
void adjust_checks(std::vector<Check>& checks);

}  // namespace tsdep::detail
