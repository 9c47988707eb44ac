// The steps of cleaning, in their order. Each sees one series, and never its partner.
#pragma once

#include "series/cycle.hpp"
#include "series/driver.hpp"

namespace tsdep::detail {

// All series here have the input's length, and NaN where there is nothing to say.
struct Surprises {
  Cleaning cleaning;
  std::vector<Cycle> cycles;
  // A series that often takes one value is not predicted before it is ranked: the ranks of its tied
  // values would then follow the prediction, and so its own past.
  bool discrete = false;
  Values adjusted;         // without seasons, breaks and trend, and standardised
  Values errors;           // of its prediction
  Values scaled;           // those over their expected size
  double unexplained = 1;  // the errors' share of the adjusted series' variance
};

// Refuses a series that has no surprises.
Surprises find_surprises(View x, const std::string& name, const Seasons& seasons,
                         const Drivers& drivers, bool mask_missing);

// Offers the lags up to the usual order, and those around each period.
void offer_past(const std::vector<Cycle>& cycles, std::size_t order, Regression& regression);

}  // namespace tsdep::detail
