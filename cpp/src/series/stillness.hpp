// Rows at which a series stands still for a reason that is not its own: a value carried forward, or
// a day on which the shop is shut. They say nothing, and two series may well share them.
#pragma once

#include "series/cycle.hpp"

namespace tsdep::detail {

struct StillRows {
  std::vector<std::size_t> carried;  // they repeat the row before, far more often than by chance
  std::vector<std::size_t> closed;   // they hold the one value that their phase nearly always has
};

// `level` is x, standardised.
StillRows find_still_rows(View x, View level, const std::vector<Cycle>& cycles);

}  // namespace tsdep::detail
