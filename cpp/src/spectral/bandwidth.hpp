// Bandwidths of lag windows.
#pragma once

#include <cstddef>
#include <optional>

#include "tsdep/kernel.hpp"

namespace tsdep::detail {

// The given bandwidth, checked, or else floor(3 n^exponent).
double choose_bandwidth(std::optional<double> given, std::size_t n, double exponent);

// The largest lag within the kernel's support.
std::size_t last_weighted_lag(Kernel kernel, double bandwidth, std::size_t n);

}  // namespace tsdep::detail
