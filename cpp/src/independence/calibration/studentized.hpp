// The sum's law given the sizes of all values, with their signs at random. The variances may follow
// any pattern in time, also one that the two series share.
#pragma once

#include "independence/design.hpp"
#include "independence/lag_variances.hpp"

namespace tsdep::detail {

double studentized_log_pvalue(const Design& design, const Traits& x, const Traits& y,
                              const LagVariances& variances, double sum);

}  // namespace tsdep::detail
