// What is taken out of a series before its memory is estimated: a polynomial, and seasons.
#pragma once

#include "numerics/buffer.hpp"
#include "tsdep/local_whittle.hpp"

namespace tsdep::detail {

// The standardised series without them. Appends the periods that were taken out.
Buffer without_fixed_part(View x, const LocalWhittleOptions& options, std::vector<double>& periods);

// Each harmonic of a period empties one ordinate. This is the share of the first m that is left.
// The empty ones are spread evenly, so they cost information but bias d by only about 1 / m.
double share_of_band_left(View periods, std::size_t n, std::size_t m);

}  // namespace tsdep::detail
