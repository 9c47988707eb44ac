#include "fdel/estimate.hpp"

#include "fdel/assumptions.hpp"
#include "fdel/constraint.hpp"

namespace tsdep::fdel::internal {
namespace {

// The nearest spectrum, in the likelihood's own sense, that satisfies the equations at theta.
Vector tilted(Vector spectrum, const System& system, const Vector& theta) {
  Terms terms;
  system.evaluate(theta, false, terms);
  Matrix& z = terms.g;
  for (std::size_t a = 0; a < z.rows; ++a) {
    for (std::size_t j = 0; j < z.cols; ++j) {
      z(a, j) = kPi * z(a, j) * spectrum[j] - system.target[a];
    }
  }
  const Dual dual = std::isnan(unit_scale(z.values)) ? Dual() : solve_dual(z, kFullPrecision);
  require_for_simulation(dual.converged,
                         "no spectrum was found that satisfies the equations at the estimate, ",
                         "so there is nothing to simulate from; use calibration='asymptotic'");
  const Vector weights = relative_weights(z, dual.multiplier);
  for (std::size_t j = 0; j < z.cols; ++j) spectrum[j] *= weights[j];
  return spectrum;
}

Vector null_spectrum(const Estimate& estimate, const Vector& theta) {
  const std::size_t period = SpectrumSampler::period_for(estimate.sample.dft.n);
  const std::shared_ptr<const System> fine = estimate.system->for_length(period);
  if (fine->density == System::Density::none) {
    Vector spectrum = Pilot(estimate.sample).spectrum(period);
    const double unit = needs_units(*fine, estimate.form) ? estimate.sample.variance() : 1;
    for (double& value : spectrum) value *= unit;
    return tilted(std::move(spectrum), *fine, theta);
  }
  Vector spectrum = fine->density_at(theta);
  require_for_simulation(!std::isnan(unit_scale(spectrum)),
                         "density is not positive and finite all over (0, pi) ",
                         "at the estimate; mend it, or use calibration='asymptotic'");
  return estimate.form == Form::plain ? tilted(std::move(spectrum), *fine, theta) : spectrum;
}

}  // namespace

Calibration Estimate::choose(const CalibrationOptions& options) const {
  const bool limit_law = options.method == Calibration::mixture ||
                         (options.method == Calibration::automatic && !needs_simulation);
  if (!limit_law) return choose_calibration(options, false);
  choose_calibration({Calibration::automatic, options.draws}, true);  // checks the draws
  return volatility ? Calibration::mixture : Calibration::asymptotic;
}

Warnings Estimate::cautions(Calibration used) const {
  if (!volatility || used != Calibration::asymptotic) return {};
  return {{WarningKind::assumption,
           "the volatility of " + name + " clusters, so chi-square intervals are too narrow and " +
               "their p-values too small. The automatic calibration allows for this."}};
}

std::size_t Estimate::cost_of_draw() const {
  constexpr std::size_t kStepsOfSearch = 4;
  return sample.dft.n * (rank > 1 ? kStepsOfSearch * rank * system->size() : 1);
}

const Matrix& Estimate::usable_cov() const {
  require(std::isfinite(best.value), "the fit found no theta at which the equations can hold, so ",
          "it has no tests or intervals; try another start, or drop an equation");
  if (!cov) {
    refuse("the equations do not identify every parameter, so the fit has no tests or intervals; ",
           "remove a parameter, or add an equation");
  }
  return *cov;
}

void Estimate::require_index(std::size_t index) const {
  require(index < system->size(), "the index is ", index, ", but there are ", system->size(),
          " parameters; count them from 0");
}

std::vector<std::string> Estimate::names_at_bound(const Vector& theta) const {
  std::vector<std::string> names;
  for (std::size_t k = 0; k < theta.size(); ++k) {
    const double margin = cov ? 1e-3 * std::sqrt((*cov)(k, k)) : 1e-9;
    Vector below = theta, above = theta;
    below[k] -= margin;
    above[k] += margin;
    if (!system->contains(below) || !system->contains(above)) names.push_back(system->names[k]);
  }
  return names;
}

Minimum Estimate::minimize_rest(Moments& moments, const std::vector<std::size_t>& indices,
                                const Vector& start) const {
  Box box = system->box;
  for (const std::size_t k : indices) box.lower[k] = box.upper[k] = start[k];
  Minimum found = minimize_ratio(moments, box, start);
  if (found.converged || !system->pins_curved(box) || box.lower == box.upper) return found;
  // The edge of the stationary region was in the way. As constraints, the pins allow free
  // coordinates.
  const auto gaps = [&](View theta) {
    Vector values;
    for (const std::size_t k : indices) values.push_back(theta[k] - start[k]);
    return values;
  };
  const Surface surface(gaps, best.x, usable_cov(), system->box);
  Minimum along = surface.minimize(moments, std::isfinite(found.value) ? found.x : start);
  if (!std::isfinite(along.value)) along = surface.minimize(moments, best.x);
  return std::isfinite(along.value) && !(along.value > found.value + 1e-6) ? along : found;
}

NullLaw Estimate::simulate(const Vector& theta, std::function<double(Moments&)> statistic) const {
  SpectrumSampler sampler(sample.dft.n, null_spectrum(*this, theta));
  sampler.resample(volatile_innovations, sample.dft.n);
  const auto draw = [this, statistic = std::move(statistic), sampler](Random& random) {
    const Sample series = sampler.draw(random, sample.taper);
    Moments moments(*system, series, form, kDrawPrecision);
    return statistic(moments);
  };
  return {draw, system->calls_user_code};
}

double Estimate::least_ratio(Moments& draw) const {
  // With no spare equation the least ratio is zero, or a little more at a bound.
  return rank <= system->size() ? 0 : minimize_ratio(draw, system->box, best.x).value;
}

NullLaw Estimate::simulate_subset(const Vector& theta,
                                  const std::vector<std::size_t>& indices) const {
  return simulate(theta, [this, theta, indices](Moments& draw) {
    return minimize_rest(draw, indices, theta).value - least_ratio(draw);
  });
}

Vector Estimate::subset_weights(const std::vector<std::size_t>& indices) const {
  if (!volatility) return Vector(indices.size(), 1.0);
  return volatility->weights(volatility->projection(unit_rows(indices, system->size())));
}

void require_theta(const System& system, View theta) {
  std::string names;
  for (const std::string& name : system.names) names += (names.empty() ? "" : ", ") + name;
  require(theta.size() == system.size(), "theta has ", theta.size(), " values; give ",
          system.size(), " (", names, ")");
  require(!std::isnan(unit_scale(theta)), "theta is not finite; give finite values");
}

void require_defined(double ratio, const char* where) {
  require(!std::isnan(ratio), "the equations are not finite, or their density is not positive, ",
          "at ", where, "; give a value in the parameter space");
}

}  // namespace tsdep::fdel::internal
