// Regressions among standardised series, over bands of their Fourier frequencies.
#pragma once

#include <optional>

#include "numerics/buffer.hpp"

namespace tsdep::detail {

// Re F(y, z) / Re F(x, z) over j = 1..m, times `scale`, for m = 1..n/2, from three DFTs. NaN where
// the denominator is rounding error.
std::vector<double> ratio_path(const Buffer& y, const Buffer& x, const Buffer& z, std::size_t n,
                               double scale);

// In the functions below, the first series is y and the others are its regressors.

// Row m - 1 holds the slopes over j = 1..m, each times its scale, or NaN where they are not unique.
Matrix regression_path(const std::vector<Buffer>& dfts, std::size_t n, View scales);

// The slopes over all frequencies, from the series in the time domain. Empty if not unique.
std::optional<std::vector<double>> ordinary_slopes(const std::vector<Buffer>& series,
                                                   std::size_t n);

}  // namespace tsdep::detail
