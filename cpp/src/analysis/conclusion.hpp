// From the checks of two cleaned series to one p-value, a kind, a lag and a leader.
#pragma once

#include "analysis/residual_checks.hpp"

namespace tsdep::detail {

// Whether the spectral check is run. It takes the series as they are, with neither the second
// cleaning of the streams nor their gaps, so it is left out where both had a season, a break or a
// trend.
bool takes_spectral_check(const Side& x, const Side& y);
SpectralTestOptions spectral_options(std::optional<int> max_lag, std::size_t n);

// The check whose lags tell the story. The spectral test smears lags, so the linear one stands in.
const Check& main_check(const Report& report);

// Fills in the report's checks, and all that follows from them but the effect. Returns
// the linear check's peak if that is the report's.
std::optional<Peak> conclude(const ResidualChecks& residual,
                             const std::optional<TestResult>& spectral, double level,
                             Report& report);

}  // namespace tsdep::detail
