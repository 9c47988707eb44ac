// When a series' shocks are large, as far as the calendar or a slow change foretells it.
#pragma once

#include "series/cycle.hpp"

namespace tsdep::detail {

// The expected square of the shock at each row, with mean 1, and 0 at the gaps. Empty if it is 1
// throughout.
Values activity_of(View shocks, const std::vector<std::size_t>& gaps,
                   const std::vector<Cycle>& cycles);

}  // namespace tsdep::detail
