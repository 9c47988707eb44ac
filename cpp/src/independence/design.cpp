#include "independence/design.hpp"

#include "independence/calibration/bartlett.hpp"

namespace tsdep::detail {

Design::Design(const Test& chosen, std::size_t length)
    : LagSum(chosen.lag_sum(length)),
      test(chosen),
      calibration(chosen.common().calibration),
      white(*this) {
  require(calibration != Calibration::studentized || test.has_single_features(),
          "calibration is 'studentized', which needs one feature for each series, and a moment of "
          "0 has many; give 'bartlett' or 'auto', or moments of at least 1");
  require(calibration != Calibration::bartlett || contribution_count() <= kMostBartlettLags,
          "calibration is 'bartlett', which takes at most ", kMostBartlettLags, " lags, and here ",
          contribution_count(),
          " have weight; lower the bandwidth or max_lag, take a kernel that "
          "ends at the bandwidth, or give 'auto'");
}

Prepared Design::prepare(View x, int side, const std::string& name,
                         std::optional<WhittleResult>* fit) const {
  Prepared prepared = test.residuals(x, side, name, fit);
  describe_traits(*this, prepared.values(), prepared.features, prepared.traits);
  return prepared;
}

}  // namespace tsdep::detail
