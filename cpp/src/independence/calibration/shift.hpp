// The law of the sum over all circular shifts of one series.
#pragma once

#include "independence/design.hpp"

namespace tsdep::detail {

// How many of the n circular shifts of x give a sum at least as large as the unshifted one.
std::size_t shift_rank(const Design& design, const Prepared& x, const Prepared& y);

// How many shifts give a link at this lag at least the weight that it has. However strong the link
// is, its rank may be as large as that.
std::size_t shift_floor(const LagSum& lags, int lag);

}  // namespace tsdep::detail
