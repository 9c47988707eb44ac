// The checks and the rescaling that every method applies to a series.
#pragma once

#include <cmath>

#include "tsdep/core.hpp"

namespace tsdep::detail {

// The shortest series that a test or a fit accepts.
inline constexpr std::size_t kMinLength = 16;

void require_length(View x, const std::string& name, std::size_t least = kMinLength);
void require_same_length(View x, View y, const std::string& x_name, const std::string& y_name);

struct Range {
  double min = 0;
  double max = 0;
};

// Refuses NaN and infinity.
Range finite_range(View x, const std::string& name);

// Also refuses a series that is constant up to rounding.
Range require_variation(View x, const std::string& name);

struct Scaling {
  double mean = 0;
  double sd = 1;  // with divisor n
  double log_sd() const { return std::log(sd); }
};

// Writes (x - mean) / sd to `out`, which may be x itself. Nothing overflows or cancels, whatever
// the size of the values. Refuses a series that is not finite, or constant up to rounding.
Scaling standardize(View x, const std::string& name, double* out);

// Sargan and Bhargava's statistic, half the sum of the squared differences. A random walk keeps it
// under 14 with probability 0.95 at any length; for a stationary series it grows as n.
double roughness(View standardized);
// A series wanders if its roughness is below this.
double wandering_limit(std::size_t n);

// Adds a warning if the standardised series wanders as a random walk does, and says whether it did.
bool warn_if_nonstationary(View standardized, const std::string& name, Warnings& warnings);

}  // namespace tsdep::detail
