// The test of no cointegration, on series that are already checked and standardised.
//
// Scaled alike, two series have a sum and a difference that are uncorrelated. Without cointegration
// both have the same memory. With it, the difference has less. Neither needs a slope, so the null
// law is the same for unrelated series as for correlated ones.
#pragma once

#include <optional>

#include "tsdep/cointegration_tests.hpp"

namespace tsdep::detail {

inline constexpr double kContrastExponent = 0.6;  // of n, for the default bandwidth

inline std::size_t fewest_to_contrast(std::size_t regressors) { return regressors + 3; }

// y comes first; several regressors enter through their best combination. Empty if the band cannot
// tell the series apart.
std::optional<cointegration::TestResult> contrast_memories(const std::vector<View>& series,
                                                           bool of_volatility, std::size_t m);

}  // namespace tsdep::detail
