// Searches over d, for objectives that can have several minima.
#pragma once

#include <functional>
#include <vector>

namespace tsdep::detail {

using MemoryObjective = std::function<double(double d)>;

// An objective at evenly spaced points.
struct Scan {
  Scan(const MemoryObjective& objective, double lowest, double highest, std::size_t steps,
       bool in_parallel);

  // Polishes every dip to this many bits, and returns the best.
  double minimum(const MemoryObjective& objective, int bits) const;

  std::vector<double> points, values;
};

// The bottom of the valley that `start` lies in, sought within `reach` of it at a time.
double descend_from(double start, double reach, double lowest, double highest,
                    const MemoryObjective& objective);

}  // namespace tsdep::detail
