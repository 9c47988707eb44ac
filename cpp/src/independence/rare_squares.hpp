// What the features of rare values add to the square at each lag.
#pragma once

#include "independence/lag_squares.hpp"
#include "series/rare_values.hpp"

namespace tsdep::detail {

// For the rare features of one side, 0 for x and 1 for y, against all those of its partner.
void add_rare_squares(const Design& design, const SplitFeatures& own, int side,
                      const Featured& partner, std::vector<double>& squares);

}  // namespace tsdep::detail
