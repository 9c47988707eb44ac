// Whittle estimation of a parametric spectrum.
#pragma once

#include "tsdep/core.hpp"
#include "tsdep/model.hpp"

namespace tsdep {

// Over the ordinates j = 1..(n-1)/2, `whittle` minimises log mean(I / k) + mean(log k).
// `kolmogorov` puts the integral of log k in place of its mean.
enum class Objective { whittle, kolmogorov };

struct WhittleOptions {
  Model model = ARFIMA{kAutoOrder};
  Objective objective = Objective::whittle;
  std::string name = "x";  // of the series, for messages
};

struct WhittleResult {
  Model model;                     // with the chosen order filled in
  std::vector<std::string> names;  // "d", "hurst", "ar1", "ma1", ..., and "sigma2" last
  std::vector<double> params;
  std::vector<double> standard_errors;  // infinite where the data do not identify the parameters
  Matrix cov;
  double aic = 0;
  double bic = 0;
  bool converged = false;
  std::vector<std::string> at_bound;  // "d", "hurst", "ar", "ma" or a custom parameter's name
  std::size_t nobs = 0;
  Warnings warnings;

  double param(const std::string& name) const;
  std::vector<double> spectrum(View frequencies) const {
    return model_spectrum(model, params, frequencies);
  }
};

WhittleResult whittle(View x, const WhittleOptions& options = {});

struct Interval {
  double lower = 0;
  double upper = 0;
};

// estimate -+ z * standard_error, for the normal quantile z of a two-sided `level`.
Interval normal_interval(double estimate, double standard_error, double level = 0.95);

}  // namespace tsdep
