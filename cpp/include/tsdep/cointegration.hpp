/// \file
/// What theory says about narrow-band least squares in a given factor model.
#pragma once

#include <functional>
#include <optional>

#include "tsdep/volatility.hpp"

namespace tsdep::cointegration {

/// The least valid power is looked for up to this one.
inline constexpr int kMaxSearchedPower = 8;

/// The options of error_memory().
struct ErrorMemoryOptions {
  std::optional<int> power;  ///< The power p, from 2 to 20; by default the least that is valid.
  /// `E e^i e_x^j e_y^k` for the shocks of the factor and of the two errors, where they are not
  /// Gaussian. It is called with j = 0 or k = 0, and takes the place of the model's correlations.
  std::function<double(int i, int j, int k)> shock_moments;
};

/// The paper's (4.5)-(4.9): the memory that each source gives the error, or minus infinity if none.
struct ErrorSources {
  double factor = 0;              ///< From the factor alone.
  double x_error = 0;             ///< From the error of x alone.
  double y_error = 0;             ///< From the error of y alone.
  double factor_and_x_error = 0;  ///< From products of the factor and the error of x.
  double factor_and_y_error = 0;  ///< From products of the factor and the error of y.
};

/// The result of error_memory().
struct ErrorMemoryResult {
  int power = 0;        ///< The power p that was used.
  int least_power = 0;  ///< The least p over 1 that meets the paper's (3.7) and (3.8).
  double d_star = 0;    ///< The largest of the sources, (4.10).
  double d_u = 0;       ///< The memory of `y^p - theta x^p`: `d_star`, or 0 if that is negative.
  double rate = 0;      ///< `d - d_u`. The estimate's error is of the order `(m / n)^rate`.
  /// False where `d_star` is exactly 0: then only every smaller exponent holds.
  bool rate_attained = true;
  ErrorSources sources;  ///< What `d_star` is the largest of.
};

/// Applies theorem 2 of Gonçalves da Silva and Robinson (2007). Refuses a model or a power outside
/// its assumptions, and says which one fails. The finiteness of the 4p-th moments is not checked.
ErrorMemoryResult error_memory(const FactorModel& model = {},
                               const ErrorMemoryOptions& options = {});

}  // namespace tsdep::cointegration
