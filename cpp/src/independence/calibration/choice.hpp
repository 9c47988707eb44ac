// From a test's weighted sum to its p-value, by the null law that is asked for or that holds.
#pragma once

#include "independence/calibration/mixture_moments.hpp"
#include "independence/lag_variances.hpp"

namespace tsdep::detail {

struct Verdict {
  void write_to(TestResult& result) const {
    result.statistic = statistic;
    result.pvalue = pvalue;
    result.logpvalue = log_pvalue;
    result.calibration = calibration;
  }

  double statistic = 0;
  double pvalue = 1;
  double log_pvalue = 0;
  Calibration calibration = Calibration::mixture;
};

// A pair seldom takes the studentized law unless this is true of both series.
inline bool may_studentize(const Design& design, const Prepared& series) {
  return design.calibration == Calibration::studentized ||
         (design.calibration == Calibration::automatic && series.traits.uneven);
}

struct PairSum {
  const Prepared *x, *y;
  double sum;
  SharedProfiles profiles;
  LagVariances variances;  // computed if they are needed and not given
};

inline constexpr std::size_t kMostCalibrated = 32;  // in one call
void calibrate_each(const Design& design, const PairSum* pairs, std::size_t count, Verdict* out);

Verdict calibrate(const Design& design, const Prepared& x, const Prepared& y, double sum);

}  // namespace tsdep::detail
