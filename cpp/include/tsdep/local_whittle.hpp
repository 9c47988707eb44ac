// Semiparametric estimation of the memory parameter d from the lowest Fourier frequencies.
#pragma once

#include <optional>

#include "tsdep/clean.hpp"
#include "tsdep/core.hpp"
#include "tsdep/whittle.hpp"

namespace tsdep {

inline constexpr int kMaxTrendDegree = 5;

// Hurvich and Chen's complex taper of the differences, or one of Velasco's three.
enum class Taper { none, hurvich_chen, bartlett, cosine, kolmogorov };

struct LocalWhittleOptions {
  // The number m of frequencies: by default floor(n^0.65), or floor(n^0.8) with noise or shifts.
  std::optional<std::size_t> bandwidth;
  // Shimotsu and Phillips's exact form, which also holds for nonstationary series. It removes the
  // sample mean, or the first value where that gives d >= 0.75. With a taper it is Shimotsu's
  // two-step estimate, which starts from the tapered one.
  bool exact = false;
  std::string name = "x";  // of the series, for messages
  bool noise = false;      // allow for added white noise
  bool shifts = false;     // allow for shifts of level
  int detrend = 0;         // the degree of a polynomial to take out first
  Taper taper = Taper::none;
  bool bootstrap_bandwidth = false;   // choose m by a local bootstrap
  Seasons seasons = Seasons::none();  // to take out first; Seasons{} finds them
  bool diagnose = true;               // warn of a cycle, shifts or noise that mislead the estimate
};

struct LocalWhittleResult {
  double d = 0;  // from -1 to 2.5
  // For the plain and exact forms 1 / (2 sqrt(sum of (log j - mean log j)^2)), which tends from
  // above to the limit law's value. With noise or shifts, the 95% interval's width over 3.92.
  double standard_error = 0;
  double asymptotic_standard_error = 0;  // 1 / (2 sqrt(m)) for the plain and exact forms
  std::size_t bandwidth = 0;
  bool at_bound = false;
  std::size_t nobs = 0;
  Warnings warnings;
  // rho and theta of the spectrum l^(-2d) + rho + theta / (n l^2). Infinite if the data show no
  // memory beside them.
  double noise_ratio = 0;
  double shift_ratio = 0;
  Matrix profile;               // with noise or shifts: rows of d and its likelihood ratio
  std::vector<double> periods;  // that were taken out

  Interval conf_int(double level = 0.95) const;
};

LocalWhittleResult local_whittle(View x, const LocalWhittleOptions& options = {});

// The least interval that holds every d whose ratio is under the chi-square critical value.
Interval profile_interval(const Matrix& profile, double level = 0.95);

// Rows of m, d and the ends of its 95% interval, for bandwidths around that of these options.
Matrix local_whittle_path(View x, const LocalWhittleOptions& options = {});

}  // namespace tsdep
