#include "memory/scan.hpp"

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cmath>

#include "numerics/parallel.hpp"

namespace tsdep::detail {

using boost::math::tools::brent_find_minima;

Scan::Scan(const MemoryObjective& objective, double lowest, double highest, std::size_t steps,
           bool in_parallel)
    : points(steps + 1), values(steps + 1) {
  const auto evaluate = [&](std::size_t i) {
    points[i] = lowest + (highest - lowest) * i / steps;
    values[i] = objective(points[i]);
  };
  parallel_for(points.size(), evaluate, in_parallel);
}

double Scan::minimum(const MemoryObjective& objective, int bits) const {
  std::pair best(points[0], values[0]);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::size_t left = i == 0 ? 0 : i - 1, right = std::min(i + 1, points.size() - 1);
    if (values[i] > values[left] || values[i] > values[right]) continue;
    if (values[i] < best.second) best = {points[i], values[i]};
    if (std::max(values[left], values[right]) - values[i] < 1e-9) continue;  // a plateau
    const auto dip = brent_find_minima(std::cref(objective), points[left], points[right], bits);
    if (dip.second < best.second) best = dip;
  }
  return best.first;
}

double descend_from(double start, double reach, double lowest, double highest,
                    const MemoryObjective& objective) {
  constexpr int kBits = 22;
  for (;; reach *= 2) {
    const double left = std::max(start - reach, lowest), right = std::min(start + reach, highest);
    const double found = brent_find_minima(std::cref(objective), left, right, kBits).first;
    if (std::abs(found - start) < 0.99 * reach) return found;
    start = found;
  }
}

}  // namespace tsdep::detail
