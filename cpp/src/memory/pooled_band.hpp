// A periodogram summed over short runs of frequencies, across which no smooth spectrum changes
// much. A Whittle likelihood of the pools costs the same however long the series is.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep::detail {

struct PooledBand {
  // `ordinates` starts at j = 1. The pool that starts after j holds j / fineness of them, but at
  // least one and at most `widest`.
  PooledBand(View ordinates, std::size_t fineness, std::size_t widest = kMaxLength);

  std::size_t size() const { return counts.size(); }

  std::vector<std::size_t> ends;  // the last j of each pool
  std::vector<double> counts;
  std::vector<double> logs;     // the mean of log j
  std::vector<double> means;    // of the ordinates
  std::vector<double> squares;  // the mean of their squares
};

struct SlopeFit {
  double d = 0;
  double standard_error = 0;
};

// The local Whittle fit to the first pools, given a mean ordinate for each. If `curved`, the log
// spectrum also has a term in j^2, which takes up short-run dynamics (Andrews and Sun, 2004).
SlopeFit fit_slope(const PooledBand& band, View means, bool curved = false);

}  // namespace tsdep::detail
