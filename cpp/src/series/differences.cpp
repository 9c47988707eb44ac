#include "series/differences.hpp"

#include <cmath>
#include <numeric>

namespace tsdep::detail {
namespace {

double log_change(double from, double to) {
  const double growth = (to - from) / from;
  // The first form keeps small changes of a huge level.
  return std::abs(growth) < 0.5 ? std::log1p(growth) : std::log(to) - std::log(from);
}

}  // namespace

std::vector<double> differences(View x, bool of_logarithms) {
  std::vector<double> changes(x.empty() ? 0 : x.size() - 1);
  for (std::size_t t = 0; t < changes.size(); ++t) {
    changes[t] = of_logarithms ? log_change(x[t], x[t + 1]) : x[t + 1] - x[t];
  }
  return changes;
}

void difference_in_place(double* x, std::size_t n, int order) {
  for (int k = 0; k < order; ++k) std::adjacent_difference(x, x + n, x);
  for (int k = 0; k > order; --k) std::partial_sum(x, x + n, x);
}

}  // namespace tsdep::detail
