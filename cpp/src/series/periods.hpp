// Finding the periods of a series, from the calendar's candidates and from the data alone.
#pragma once

#include "series/cycle.hpp"

namespace tsdep::detail {

// The known seasons, and those that show in the mean or in the size of the moves, shortest first.
// NaN marks a gap.
std::vector<Cycle> find_cycles(View x, const Seasons& seasons);

// Takes out of x, which may be persistent, the harmonics of each cycle that stand out. Returns
// them.
std::vector<Cycle::Harmonics> remove_seasons(const std::vector<Cycle>& cycles, Values& x);

}  // namespace tsdep::detail
