// A given series, in the forms in which it may explain another.
#pragma once

#include "series/regression.hpp"
#include "tsdep/clean.hpp"

namespace tsdep::detail {

struct Driver {
  std::string name;
  Values level;      // standardised
  Values log_level;  // the same for its logarithm; empty unless it is positive
  // Functions of its level and of its surprises, for effects on the size and the shape.
  std::vector<Values> shapes;
  // The same, averaged over its recent past.
  std::vector<Values> averages;
};

using Drivers = std::vector<Driver>;

// Refuses a series that is constant, of another length than n, or has gaps that are not masked.
Drivers prepare_drivers(const Given& given, const Seasons& seasons, bool mask_missing,
                        std::size_t n);

// The longest lag at which a given series is tried.
std::size_t longest_driver_lag(std::size_t n);

// Offers every shape, at every lag.
void offer_shapes(const Drivers& drivers, Regression& regression);

}  // namespace tsdep::detail
