// What theory says about narrow-band least squares in a given factor model.
#pragma once

#include <functional>
#include <optional>

#include "tsdep/volatility.hpp"

namespace tsdep::cointegration {

// The least valid power is looked for up to this one.
inline constexpr int kMaxSearchedPower = 8;

struct ErrorMemoryOptions {
  std::optional<int> power;  // by default the least that is valid
  // E e^i e_x^j e_y^k for the shocks of the factor and of the two errors, where they are not
  // Gaussian. It is called with j = 0 or k = 0, and takes the place of the model's correlations.
  std::function<double(int i, int j, int k)> shock_moments;
};

// The paper's (4.5)-(4.9): the memory that each source gives the error, or -infinity if none.
struct ErrorSources {
  double factor = 0;
  double x_error = 0;
  double y_error = 0;
  double factor_and_x_error = 0;
  double factor_and_y_error = 0;
};

struct ErrorMemoryResult {
  int power = 0;
  int least_power = 0;  // the least p > 1 that meets the paper's (3.7) and (3.8)
  double d_star = 0;    // (4.10): the largest of the sources
  double d_u = 0;       // the memory of y^p - theta x^p: d_star, or 0 where that is negative
  // The estimate's error is O_p((m / n)^rate), for rate = d - d_u. Where d_star is exactly 0 this
  // holds only for every smaller exponent, and `rate_attained` is false.
  double rate = 0;
  bool rate_attained = true;
  ErrorSources sources;
};

// Theorem 2 of Gonçalves da Silva and Robinson (2007). Refuses a model or a power outside its
// assumptions, and says which one fails. The finiteness of the 4p-th moments is not checked.
ErrorMemoryResult error_memory(const FactorModel& model = {},
                               const ErrorMemoryOptions& options = {});

}  // namespace tsdep::cointegration
