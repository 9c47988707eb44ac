#include "independence/calibration/choice.hpp"

#include <cmath>

#include "independence/calibration/mixture.hpp"
#include "independence/calibration/shift.hpp"

namespace tsdep::detail {

Verdict calibrate(const Design& design, const Prepared& x, const Prepared& y, double sum) {
  const double statistic = design.statistic(sum, x.traits.trace * y.traits.trace,
                                            x.traits.square_trace * y.traits.square_trace);
  const auto from_log = [&](double log_pvalue, Calibration used) {
    return Verdict{statistic, std::exp(log_pvalue), log_pvalue, used};
  };
  if (design.calibration == Calibration::asymptotic) {
    return from_log(design.test.limit_log_tail(design, statistic), Calibration::asymptotic);
  }
  if (design.calibration != Calibration::shift) {
    const MixtureLaw law(design, x, y);
    if (design.calibration == Calibration::mixture || law.holds()) {
      return from_log(law.log_pvalue(sum), Calibration::mixture);
    }
  }
  const double pvalue = static_cast<double>(shift_rank(design, x, y)) / design.n;
  return {statistic, pvalue, std::log(pvalue), Calibration::shift};
}

}  // namespace tsdep::detail
