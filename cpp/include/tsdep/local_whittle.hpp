// Semiparametric estimation of the memory parameter d from the lowest Fourier frequencies.
#pragma once

#include <optional>

#include "tsdep/core.hpp"
#include "tsdep/whittle.hpp"

namespace tsdep {

struct LocalWhittleOptions {
  std::optional<std::size_t> bandwidth;  // the number m of frequencies; floor(n^0.65) by default
  // Shimotsu and Phillips's exact form, which also holds for nonstationary series. It removes the
  // sample mean, or the first value where that gives d >= 0.75.
  bool exact = false;
  std::string name = "x";  // of the series, for messages
};

struct LocalWhittleResult {
  double d = 0;  // from -1 to 2.5
  // 1 / (2 sqrt(sum of (log j - mean log j)^2)), which tends from above to the limit law's value.
  double standard_error = 0;
  double asymptotic_standard_error = 0;  // 1 / (2 sqrt(m))
  std::size_t bandwidth = 0;
  bool at_bound = false;
  std::size_t nobs = 0;
  Warnings warnings;

  Interval conf_int(double level = 0.95) const { return normal_interval(d, standard_error, level); }
};

LocalWhittleResult local_whittle(View x, const LocalWhittleOptions& options = {});

}  // namespace tsdep
