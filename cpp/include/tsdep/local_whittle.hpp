/// \file
/// Semiparametric estimation of the memory parameter d from the lowest Fourier frequencies.
#pragma once

#include <optional>

#include "tsdep/clean.hpp"
#include "tsdep/core.hpp"
#include "tsdep/whittle.hpp"

namespace tsdep {

/// The highest degree of a polynomial to take out.
inline constexpr int kMaxTrendDegree = 5;

/// Hurvich and Chen's complex taper of the differences, or one of Velasco's three.
enum class Taper {
  none,          ///< No taper.
  hurvich_chen,  ///< Cancels a line, and costs the least variance.
  bartlett,      ///< Cancels a line, and uses every second frequency.
  cosine,        ///< Cancels only the mean, and uses every third frequency.
  kolmogorov,    ///< Cancels a parabola, and uses every third frequency.
};

/// The options of local_whittle(). `noise` and `shifts` go with neither `exact`, a taper nor the
/// bootstrap.
struct LocalWhittleOptions {
  /// The number m of frequencies: by default `floor(n^0.65)`, or `floor(n^0.8)` with noise or
  /// shifts.
  std::optional<std::size_t> bandwidth;
  /// Shimotsu and Phillips's exact form, which also holds for nonstationary series. It removes the
  /// sample mean, or the first value where that gives a d of 0.75 or more. With a taper it is
  /// Shimotsu's two-step estimate, which starts from the tapered one.
  bool exact = false;
  std::string name = "x";             ///< The name of the series, for messages.
  bool noise = false;                 ///< Whether to allow for added white noise.
  bool shifts = false;                ///< Whether to allow for shifts of level.
  int detrend = 0;                    ///< The degree of a polynomial to take out first.
  Taper taper = Taper::none;          ///< For a trending or nonstationary series.
  bool bootstrap_bandwidth = false;   ///< Whether a local bootstrap chooses m.
  Seasons seasons = Seasons::none();  ///< To take out first; `Seasons{}` finds them.
  bool diagnose = true;  ///< Whether to warn of a cycle, shifts or noise that mislead the estimate.
};

/// The result of local_whittle().
struct LocalWhittleResult {
  double d = 0;  ///< The estimate, from -1 to 2.5.
  /// For the plain and exact forms `1 / (2 sqrt(sum of (log j - mean log j)^2))`, which tends from
  /// above to the limit law's value. With noise or shifts, the 95% interval's width over 3.92.
  double standard_error = 0;
  /// The limit law's: `1 / (2 sqrt(m))` for the plain and exact forms.
  double asymptotic_standard_error = 0;
  std::size_t bandwidth = 0;  ///< The number of frequencies that was used.
  bool at_bound = false;      ///< Whether d is at an end of its range.
  std::size_t nobs = 0;       ///< The number of rows that were used.
  Warnings warnings;          ///< Reasons to treat the result with care.
  /// rho in the spectrum `l^(-2d) + rho + theta / (n l^2)`. It and theta may be infinite, if the
  /// data show no memory beside them.
  double noise_ratio = 0;
  double shift_ratio = 0;       ///< theta in the same.
  Matrix profile;               ///< With noise or shifts: rows of d and its likelihood ratio.
  std::vector<double> periods;  ///< The seasons that were taken out, in rows.

  /// The interval for d: by the likelihood ratio with noise or shifts, or else normal.
  Interval conf_int(double level = 0.95) const;
};

/// Estimates d, where the spectrum behaves as `l^(-2d)` near frequency zero.
LocalWhittleResult local_whittle(View x, const LocalWhittleOptions& options = {});

/// The least interval that holds every d whose ratio is under the chi-square critical value.
Interval profile_interval(const Matrix& profile, double level = 0.95);

/// Rows of m, d and the ends of its 95% interval, for bandwidths around that of these options.
Matrix local_whittle_path(View x, const LocalWhittleOptions& options = {});

}  // namespace tsdep
