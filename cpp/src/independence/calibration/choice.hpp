// From a test's weighted sum to its p-value, by the null law that is asked for or that holds.
#pragma once

#include "independence/design.hpp"

namespace tsdep::detail {

struct Verdict {
  double statistic = 0;
  double pvalue = 1;
  double log_pvalue = 0;
  Calibration calibration = Calibration::mixture;
};

Verdict calibrate(const Design& design, const Prepared& x, const Prepared& y, double sum);

}  // namespace tsdep::detail
