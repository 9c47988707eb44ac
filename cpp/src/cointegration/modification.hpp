// Nielsen and Frederiksen's (2011) estimate of the bias of narrow-band least squares.
#pragma once

#include "cointegration/nbls_data.hpp"

namespace tsdep::detail {

// The bias of each slope, for slopes that were fitted at j = 1..m. The residuals are regressed on
// the regressors over j = m+1..n^0.8, with the phase that their gaps in memory imply taken out, and
// the result is scaled down to the narrow band by those gaps.
std::vector<double> narrow_band_bias(const NblsData& data, View slopes, View gaps, std::size_t m);

// The last frequency of that regression.
std::size_t last_modifying_frequency(std::size_t n);

}  // namespace tsdep::detail
