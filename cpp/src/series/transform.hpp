// The scale on which a series is cleaned: its own, or that of its logarithm.
#pragma once

#include "series/driver.hpp"

namespace tsdep::detail {

// Refuses a series that is too short, constant or infinite, or has gaps that are not masked.
Values standardized_with_gaps(View x, const std::string& name, bool mask_missing);

// Standardised, or empty unless the series is positive. If `allow_zero`, one that touches 0 is
// first raised by a tenth of its mean. `log_slope` gets the mean logarithm of the map's slope, from
// the standardised series to the result.
Values logarithms(View x, bool allow_zero, double* log_slope = nullptr);

// Whether the logarithm has the higher Laplace likelihood under a short autoregression. It is the
// default for a series that wanders, as the changes of a price grow with its level, and otherwise
// must win clearly.
bool prefers_logarithm(View level, View log_level, double log_slope, const Drivers& drivers);

// Sargan and Bhargava's statistic over its bar: below 1 for a series that wanders.
double roughness_share(View x);

}  // namespace tsdep::detail
