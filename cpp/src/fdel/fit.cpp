// The ratio at one theta, and the estimate that maximises it.
#include "fdel/assumptions.hpp"
#include "fdel/estimate.hpp"
#include "numerics/vector_math.hpp"
#include "tsdep/fdel.hpp"

namespace tsdep::fdel {

using namespace internal;

namespace {

Estimate prepare(View x, const Equations& equations, const FitOptions& options,
                 Warnings* warnings) {
  require(options.taper >= 0 && options.taper <= 1, "taper is ", options.taper,
          "; give the share of the series to taper, from 0 to 1");
  Sample sample = read_sample(x, options.name, warnings);
  sample.apply_taper(x, options.taper);
  std::shared_ptr<const System> system = equations.bind(sample);
  const Form form = options.density_based ? Form::density : Form::plain;
  require(form == Form::plain || system->density != System::Density::none,
          "density_based is set, but these equations have no density; give them one, or use ",
          "whittle_score");
  // The variance of an estimate of sigma2 holds the fourth power of the scale.
  const double sd = sample.dft.scaling.sd;
  require(!needs_units(*system, form) || (sd > 1e-60 && sd < 1e60), options.name,
          " has a standard deviation of ", sd, ", and equations with a target or a scale need one ",
          "between 1e-60 and 1e60; rescale the series");
  return {std::move(sample), std::move(system), form};
}

// Whether the integral of G f is clearly not zero, whatever target the user declared.
bool density_gives_target(const Terms& terms) {
  Vector product(terms.g.cols);
  for (std::size_t a = 0; a < terms.g.rows; ++a) {
    for (std::size_t j = 0; j < product.size(); ++j) product[j] = terms.g(a, j) * terms.density[j];
    const double size = std::sqrt(dot(product.data(), product.data(), product.size()));
    if (std::abs(sum(product)) > 0.2 * size * std::sqrt(product.size())) return true;
  }
  return false;
}

// Says whether the target is other than zero.
bool check_target(View x, const Estimate& estimate, const Terms& terms, const std::string& name,
                  Warnings& warnings) {
  const bool plain = estimate.form == Form::plain;
  if (!estimate.system->has_target() && (plain || !density_gives_target(terms))) return false;
  if (plain) {
    warnings.push_back({WarningKind::assumption,
                        "the target of these equations is not zero, so the plain ratio has no "
                        "chi-square limit. Set density_based, or simulate the calibration."});
  }
  const std::string advice =
      "Equations with target zero, such as whittle_score without the scale, "
      "need no such assumption.";
  Innovations(x).warn_if_not_gaussian(name, "a target other than zero", advice, warnings);
  return true;
}

void check_volatility(View x, Estimate& estimate) {
  Innovations innovations(x);
  if (!innovations.inflate_variances()) return;
  estimate.volatility.emplace(*estimate.system, estimate.sample, estimate.best.x,
                              innovations.values);
  estimate.volatile_innovations = std::move(innovations.values);
}

// By Bartlett's expansion, the ratio's mean exceeds the chi-square's by about half the sum of the
// ordinates' squared leverages. That is large where a few ordinates carry an equation, as at a
// sharp peak, however long the series is.
bool needs_simulation(const Estimate& estimate, const Matrix& z) {
  constexpr double kHarmless = 0.05;  // for each equation; a 95% interval then loses under 0.5%
  constexpr std::size_t kAffordable = std::size_t{1} << 15;
  if (estimate.cost_of_draw() > kAffordable) return false;
  const Matrix rows = orthonormal_basis(z, 1e-11).rows;
  Vector leverages(rows.cols);
  for (std::size_t a = 0; a < rows.rows; ++a) {
    for (std::size_t j = 0; j < rows.cols; ++j) leverages[j] += square(rows(a, j));
  }
  const double excess = dot(leverages.data(), leverages.data(), leverages.size());
  return excess * estimate.sample.variance_factor > kHarmless * rows.rows;
}

void warn_about_search(Fit& fit, bool identified, bool trusted_start, const std::string& name) {
  const auto warn = [&](const auto&... parts) {
    fit.warnings.push_back({WarningKind::convergence, text(parts...)});
  };
  if (std::isinf(fit.log_ratio)) {
    warn("no theta was found at which the equations can hold for ", name,
         ", so the estimate only brings them nearest. Try another start, or drop an equation.");
  } else if (!fit.converged) {
    warn("the fit to ", name, " did not converge. Try another start, and check that the ",
         "equations are smooth in theta.");
  } else if (fit.rank <= fit.params.size() && fit.at_bound.empty() && fit.log_ratio > 1e-6) {
    fit.converged = false;
    warn("the fit to ", name, " stopped where the equations do not hold. Try another start.");
  }
  for (const std::string& parameter : fit.at_bound) {
    warn("the fit to ", name, " ended at the bound of ", parameter,
         ", so its standard errors and p-values do not hold. The series may need differencing, ",
         "or another model.");
  }
  if (!trusted_start && fit.at_bound.empty()) {
    warn("Whittle's fit to ", name, " ends at a bound or does not converge, so this root of its ",
         "scores may not be the best fit. The series may need differencing, or a simpler model.");
  }
  if (!identified) {
    warn("the equations do not identify every parameter for ", name,
         ", so the standard errors are infinite. Remove a parameter, or add an equation.");
  }
}

}  // namespace

double log_ratio(View x, const Equations& equations, View theta, const FitOptions& options,
                 Warnings* warnings) {
  const Estimate estimate = prepare(x, equations, options, warnings);
  require_theta(*estimate.system, theta);
  Moments moments = estimate.moments();
  const double ratio = moments.ratio_at(theta);
  require_defined(ratio, "theta");
  if (warnings == nullptr) return ratio;
  // With a density, the memory is part of the hypothesis, and may be false without harm.
  if (estimate.system->density == System::Density::none) {
    warn_if_memory_is_too_long(estimate.sample, moments.terms().g, options.name, *warnings);
  }
  check_target(x, estimate, moments.terms(), options.name, *warnings);
  return ratio;
}

Fit::Fit(View x, const Equations& equations, const FitOptions& options) : nobs(x.size()) {
  const auto estimate = std::make_shared<Estimate>(prepare(x, equations, options, &warnings));
  estimate_ = estimate;
  const System& system = *estimate->system;
  Moments moments = estimate->moments();
  const Start start = system.start(estimate->sample);
  estimate->best = maximum_likelihood(moments, start.theta);
  params = estimate->best.x;
  log_ratio = estimate->best.value;
  require_defined(moments.move_to(params) ? log_ratio : NAN, "start");
  names = system.names;
  converged = estimate->best.converged;
  rank = estimate->rank = solve_dual(moments.values(), HUGE_VAL).rank;
  estimate->cov = covariance(moments);
  cov = estimate->cov.value_or(Matrix(params.size(), params.size(), HUGE_VAL));
  for (std::size_t k = 0; k < params.size(); ++k) standard_errors.push_back(std::sqrt(cov(k, k)));
  at_bound = estimate->names_at_bound(params);
  warn_if_memory_is_too_long(estimate->sample, moments.terms().g, options.name, warnings);
  if (!check_target(x, *estimate, moments.terms(), options.name, warnings)) {
    check_volatility(x, *estimate);
  }
  estimate->name = options.name;
  moments.move_to(params);
  estimate->needs_simulation = needs_simulation(*estimate, moments.values());
  warn_about_search(*this, estimate->cov.has_value(), start.trusted, options.name);
}

Warnings Fit::cautions(const CalibrationOptions& calibration) const {
  return estimate_->cautions(estimate_->choose(calibration));
}

}  // namespace tsdep::fdel
