// The lowest bins of a DFT, for less than the whole transform costs.
#pragma once

#include "numerics/buffer.hpp"

namespace tsdep::detail {

// X_j for j = 0..m at least, as RealFft leaves them, and as accurate. m is at most n / 2.
//
// A long series is smoothed around its circle by a Kaiser-Bessel window, and every q-th value is
// kept. The short transform of those, divided by the window's own, is the wanted one. That needs a
// divisor q of n; where there is none, the whole transform is taken.
Buffer low_dft(View x, std::size_t m);

}  // namespace tsdep::detail
