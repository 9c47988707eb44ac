// The order of pairs whose p-values cannot tell them apart.
#pragma once

#include <functional>

#include "tsdep/screen.hpp"

namespace tsdep::detail {

// The pairs come by rising p-value. Those that are at their floor say no more than that, so each
// moves ahead of the first pair with a smaller statistic.
void rank_floored_pairs(ScreenedPair* first, ScreenedPair* last,
                        const std::function<bool(const ScreenedPair&)>& is_at_floor);

}  // namespace tsdep::detail
