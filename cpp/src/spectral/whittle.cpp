#include "tsdep/whittle.hpp"

#include <algorithm>

#include "numerics/linear_algebra.hpp"
#include "numerics/special.hpp"
#include "spectral/whittle_fit.hpp"

namespace tsdep {
namespace detail {
namespace {

// The inverse information about theta and log sigma2, from `count` exponential ordinates.
std::optional<Matrix> log_scale_covariance(const WhittleTerms& terms, std::size_t count) {
  const std::size_t size = terms.mean_score.size();
  std::vector<double> score = terms.mean_score;
  score.push_back(1);
  Matrix information(size + 1, size + 1);
  for (std::size_t i = 0; i <= size; ++i) {
    for (std::size_t j = 0; j <= size; ++j) {
      const double centred = i < size && j < size ? terms.information(i, j) : 0;
      information(i, j) = count * (centred + score[i] * score[j]);
    }
  }
  return invert_positive_definite(information);
}

}  // namespace

WhittleResult summarize_fit(const StandardizedDft& dft, const FittedShape& fit, Objective objective,
                            const std::string& name, Warnings warnings) {
  const WhittleData& data = *fit.data;
  const WhittleTerms terms =
      WhittleObjective(data, *fit.family, objective).evaluate(fit.theta, true);
  const std::size_t size = fit.theta.size();
  const double sigma2 = 2 * kPi * terms.mean_ratio * dft.scaling.sd * dft.scaling.sd;

  WhittleResult result;
  result.model = fit.model;
  result.names = fit.family->names();
  result.names.emplace_back("sigma2");
  result.params = fit.theta;
  result.params.push_back(sigma2);
  result.converged = fit.minimum.converged;
  result.at_bound = names_at_bound(fit);
  result.nobs = dft.n;
  const double deviance =
      data.deviance_factor() * (terms.value + 2 * dft.scaling.log_sd() + 2 * std::log(2 * kPi) + 1);
  result.aic = deviance + 2.0 * (size + 1);
  result.bic = deviance + std::log(dft.n) * (size + 1);

  const std::optional<Matrix> cov = log_scale_covariance(terms, dft.interior_count());
  result.cov = cov.value_or(Matrix(size + 1, size + 1, HUGE_VAL));
  for (std::size_t i = 0; i <= size; ++i)
    result.standard_errors.push_back(std::sqrt(result.cov(i, i)));
  if (cov) {
    const auto scale = [&](double& value) { value = value == 0 ? 0 : value * sigma2; };
    scale(result.standard_errors[size]);
    for (std::size_t i = 0; i <= size; ++i) {
      scale(result.cov(i, size));
      scale(result.cov(size, i));
    }
  } else {
    warnings.push_back({WarningKind::convergence,
                        "the data of " + name + " do not identify every parameter of the model, " +
                            "so the standard errors are infinite. Remove a parameter."});
  }
  if (!std::isnormal(sigma2)) {
    warnings.push_back({WarningKind::data,
                        text("sigma2 of ", name, " is beyond the range of a double and reads ",
                             sigma2, "; the other estimates hold. Rescale the series to see it.")});
  }
  result.warnings = std::move(warnings);
  return result;
}

}  // namespace detail

double WhittleResult::param(const std::string& name) const {
  const auto found = std::find(names.begin(), names.end(), name);
  detail::require(found != names.end(), "this fit has no parameter named ", name,
                  "; its `names` lists those that it has");
  return params[found - names.begin()];
}

WhittleResult whittle(View x, const WhittleOptions& options) {
  using namespace detail;
  require_length(x, options.name);
  Warnings warnings;
  const StandardizedDft dft = standardized_dft(x, options.name, &warnings);
  const FittedShape fit = fit_shape(dft, options.model, options.objective, options.name, warnings);
  return summarize_fit(dft, fit, options.objective, options.name, std::move(warnings));
}

Interval normal_interval(double estimate, double standard_error, double level) {
  detail::require(level > 0 && level < 1, "level is ", level,
                  "; give a probability between 0 and 1, such as 0.95");
  if (std::isinf(standard_error)) return {-HUGE_VAL, HUGE_VAL};
  const double reach = -detail::normal_quantile((1 - level) / 2) * standard_error;
  return {estimate - reach, estimate + reach};
}

}  // namespace tsdep
