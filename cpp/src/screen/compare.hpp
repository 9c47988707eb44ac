// One test on all the wanted pairs of two blocks.
#pragma once

#include "screen/blocks.hpp"

namespace tsdep::detail {

struct Comparison {
  const Design& design;
  const std::vector<Prepared>&x, &y;
  // Whether to test the series at these places. Both must have been prepared.
  std::function<bool(std::size_t, std::size_t)> is_wanted;
  // What the results call each place.
  std::vector<std::uint32_t> x_columns, y_columns;
  double threshold = 1;
};

JobOutput compare_series(const Comparison& comparison);

}  // namespace tsdep::detail
