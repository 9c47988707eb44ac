/// \file
/// Whittle estimation of a parametric spectrum.
#pragma once

#include "tsdep/core.hpp"
#include "tsdep/model.hpp"

namespace tsdep {

/// What a fit minimises, for the periodogram I at the ordinates 1 to (n - 1) / 2 and the shape k.
enum class Objective {
  whittle,     ///< `log mean(I / k) + mean(log k)`.
  kolmogorov,  ///< The same, with the integral of `log k` in place of its mean.
};

/// The options of whittle().
struct WhittleOptions {
  Model model = ARFIMA{kAutoOrder};          ///< The model to fit.
  Objective objective = Objective::whittle;  ///< What to minimise.
  std::string name = "x";                    ///< The name of the series, for messages.
};

/// A fitted spectrum.
struct WhittleResult {
  Model model;                          ///< With the chosen order filled in.
  std::vector<std::string> names;       ///< "d", "hurst", "ar1", "ma1", ..., and "sigma2" last.
  std::vector<double> params;           ///< The estimates, in that order.
  std::vector<double> standard_errors;  ///< Infinite where the data do not identify the parameters.
  Matrix cov;                           ///< The estimates' covariance.
  double aic = 0;                       ///< Akaike's criterion, from Whittle's likelihood.
  double bic = 0;                       ///< Schwarz's, from the same.
  bool converged = false;               ///< Whether the search ended at a minimum.
  /// What ended at a bound: "d", "hurst", "ar", "ma" or a custom parameter's name.
  std::vector<std::string> at_bound;
  std::size_t nobs = 0;  ///< The number of rows that were used.
  Warnings warnings;     ///< Reasons to treat the result with care.

  /// The estimate with this name; an unknown name is refused.
  double param(const std::string& name) const;
  /// The fitted spectral density at these angular frequencies.
  std::vector<double> spectrum(View frequencies) const {
    return model_spectrum(model, params, frequencies);
  }
};

/// Fits a model of the spectrum.
WhittleResult whittle(View x, const WhittleOptions& options = {});

/// A confidence interval.
struct Interval {
  double lower = 0;  ///< Its lower end.
  double upper = 0;  ///< Its upper end.
};

/// The estimate, less and plus the standard error times the normal quantile of a two-sided `level`.
Interval normal_interval(double estimate, double standard_error, double level = 0.95);

}  // namespace tsdep
