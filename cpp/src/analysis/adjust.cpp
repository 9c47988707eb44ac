#include "analysis/adjust.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace tsdep::detail {
namespace {

// The null probability that the check gives a p-value of at most p, as a share of p.
double attainable_share(const Check& check, double p) {
  if (check.calibration != Calibration::shift) return 1;
  const double ranks = std::floor(p * check.nobs + 1e-6);
  return ranks == 0 ? 0 : ranks / check.nobs / p;
}

}  // namespace

void adjust_checks(std::vector<Check>& checks) {
  std::vector<Check*> order;
  order.reserve(checks.size());
  for (Check& check : checks) order.push_back(&check);
  std::stable_sort(order.begin(), order.end(),
                   [](const Check* a, const Check* b) { return a->logpvalue < b->logpvalue; });
  double highest = -std::numeric_limits<double>::infinity();
  for (auto step = order.begin(); step != order.end(); ++step) {
    Check& check = **step;
    double factor = 1;
    for (auto other = step + 1; other != order.end(); ++other) {
      factor += attainable_share(**other, check.pvalue);
    }
    highest = std::max(highest, std::min(0.0, check.logpvalue + std::log(factor)));
    check.adjusted_logpvalue = highest;
    check.adjusted_pvalue = std::exp(highest);
  }
}

}  // namespace tsdep::detail
