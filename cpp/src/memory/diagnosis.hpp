// Signs that something other than memory shapes the low frequencies.
#pragma once

#include <optional>

#include "memory/memory_band.hpp"

namespace tsdep::detail {

// The period of an ordinate that towers over its neighbours. `d` need only level the band roughly.
std::optional<double> towering_period(const MemoryBand& band, View ordinates, double d,
                                      std::size_t n);

// `consequence` goes on from "which".
Warning cycle_warning(double period, const std::string& name, const char* consequence);

// A warning if noise or level shifts are clearly there, and allowing for them moves the estimate d
// by more than its error. `ordinates` starts at j = 1, and covers the band of the robust fits.
std::optional<Warning> contamination_warning(View ordinates, std::size_t n, double d, double error,
                                             const std::string& name);

}  // namespace tsdep::detail
