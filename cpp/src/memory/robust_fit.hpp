// The local Whittle fit of the spectrum l^(-2d) + rho + theta / (n l^2), with rho and theta >= 0:
// memory with added noise (Hurvich, Moulines and Soulier, 2005) and with shifts of level (Hou and
// Perron, 2014).
#pragma once

#include "tsdep/core.hpp"

namespace tsdep::detail {

// Which of rho and theta are free.
struct Contamination {
  bool noise = false;
  bool shifts = false;
};

struct RobustFit {
  double d = 0;
  double noise_ratio = 0;  // rho
  double shift_ratio = 0;  // theta
  double deviance = 0;     // -2 log likelihood, up to a constant of the ordinates
  bool at_bound = false;
  // False if the contamination alone fits as well, by a test at 5%. d is then its own memory: 0 for
  // noise, and otherwise 1.
  bool shows_memory = true;
  Matrix profile;  // rows of d, rising, and the deviance there less the least one
};

// `ordinates` is the periodogram of a series of length n, from j = 1. Only the share `left` of
// them may carry information, which flattens the profile.
RobustFit fit_robust(View ordinates, std::size_t n, Contamination contamination, double left = 1);

}  // namespace tsdep::detail
