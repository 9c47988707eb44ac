// Dividing a series' errors by their expected size. Each step changes nothing unless it pays.
#pragma once

#include "series/cycle.hpp"
#include "series/driver.hpp"

namespace tsdep::detail {

void divide_by_seasonal_size(Values& errors, const Cycle& cycle);

// Returns the first row of each new size.
std::vector<std::size_t> divide_between_breaks(Values& errors);

void divide_by_driven_size(Values& errors, const Drivers& drivers);

// By an exponential average of the past sizes, mixed with their mean. Says whether it did.
bool divide_by_recent_size(Values& errors);

}  // namespace tsdep::detail
