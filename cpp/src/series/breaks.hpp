// Shifts of level, with or without a straight line through them.
#pragma once

#include "series/observed.hpp"

namespace tsdep::detail {

struct Steps {
  std::vector<std::size_t> breaks;  // the first row of each new level, ascending
  bool slope = false;

  // The least-squares fit of a level for each stretch, and of one slope, at every row.
  Values pattern(View x) const;
  void remove_from(Values& x) const { add_fit(x, -1, x.data()); }
  // Adds a multiple of that fit to `out`, which may be x.
  void add_fit(View x, double sign, double* out) const;
};

// Breaks are kept only where they describe the series better than persistence does, so that long
// memory is seldom taken for them. NaN marks a gap.
Steps find_steps(View x);

}  // namespace tsdep::detail
