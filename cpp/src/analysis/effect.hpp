// The shocks' correlation at one lag, and an interval for it where the data chose that lag.
#pragma once

#include "analysis/residual_checks.hpp"

namespace tsdep::detail {

struct Effect {
  Effect(const Streams& x, const Streams& y, int lag);

  // At 95%. `peak` is given if the lag was chosen for this very correlation.
  Interval interval(double bartlett_factor, const std::optional<Peak>& peak) const;

  double correlation = 0;  // over the rows that count in both
  double count = 0;        // of those
  double variance = 1;     // of sqrt(count) atanh(correlation)
};

// That correlation alone.
double shock_correlation(const Streams& x, const Streams& y, int lag);

}  // namespace tsdep::detail
