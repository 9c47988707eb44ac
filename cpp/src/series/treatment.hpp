// What is done to a series before a single test sees it, on request: cleaning, allowing for given
// series, and masking its gaps.
#pragma once

#include "series/driver.hpp"

namespace tsdep::detail {

class Treatment {
 public:
  Treatment() = default;
  // `n` is the length of the series. Without `clean`, given series bring all of the cleaning but
  // its seasons.
  Treatment(bool clean, const CleanOptions& options, std::size_t n);

  bool cleans() const { return cleans_; }
  bool masks() const { return masks_; }

  // The shocks if it cleans, and otherwise the series, with NaN at the rows that do not count. It
  // is empty where the series itself will do.
  Values apply(View x, const std::string& name, Cleaning* done = nullptr) const;

 private:
  bool cleans_ = false, masks_ = false;
  Seasons seasons_;
  Drivers drivers_;
};

// Fills each NaN with the prediction of an autoregression, so that a filter finds no surprise
// there. With `noise` it runs that autoregression on the series' own errors instead, and in each
// gap on one of them, drawn by a seed that the series itself sets.
Values bridged(Values x, bool noise);

// To mean 0 and a sum of squares of n, with 0 at the rows where `pattern` is NaN.
void blank_gaps(double* values, View pattern, const std::string& name);

}  // namespace tsdep::detail
