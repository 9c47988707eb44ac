// Tests of a fit's equations and parameters.
#include <numeric>

#include "fdel/constraint.hpp"
#include "fdel/ray.hpp"

namespace tsdep::fdel {

using namespace internal;

namespace {

// The two ways to a null law that is not the chi-square.
struct Hypothesis {
  std::function<NullLaw(const Vector& theta)> simulate;  // with this theta true
  std::function<Vector(const VolatilityLaw&)> weights;
};

Hypothesis about_subset(const Estimate& estimate, const std::vector<std::size_t>& indices) {
  return {[&](const Vector& theta) { return estimate.simulate_subset(theta, indices); },
          [&](const VolatilityLaw&) { return estimate.subset_weights(indices); }};
}

std::vector<std::size_t> all_indices(const Estimate& estimate) {
  std::vector<std::size_t> all(estimate.system->size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

Matrix all_parameters(const Estimate& estimate, const VolatilityLaw& law) {
  return law.projection(unit_rows(all_indices(estimate), estimate.system->size()));
}

// Under the hypothesis if a spectrum can be found there, or else at the estimate.
std::optional<NullLaw> nearest_law(const Estimate& estimate, const ParameterTest& test,
                                   const Hypothesis& hypothesis) {
  const bool feasible = std::isfinite(test.statistic) && estimate.system->contains(test.params);
  for (const Vector* theta : {feasible ? &test.params : &estimate.best.x, &estimate.best.x}) {
    try {
      return hypothesis.simulate(*theta);
    } catch (const CannotSimulate&) {
      continue;
    }
  }
  return std::nullopt;
}

void add_pvalue(ParameterTest& test, const Estimate& estimate, const CalibrationOptions& options,
                const Hypothesis& hypothesis) {
  test.calibration = estimate.choose(options);
  std::optional<NullLaw> law;
  if (test.calibration == Calibration::simulated) {
    law = options.method == Calibration::automatic ? nearest_law(estimate, test, hypothesis)
                                                   : hypothesis.simulate(estimate.best.x);
    if (!law) test.calibration = estimate.choose({Calibration::mixture});
  }
  if (test.calibration == Calibration::mixture && estimate.volatility) {
    test.logpvalue = mixture_log_tail(hypothesis.weights(*estimate.volatility), test.statistic);
    test.pvalue = std::exp(test.logpvalue);
    return;
  }
  calibrate(test, options, [&] { return law.value_or(NullLaw()); });
}

// `restricted` holds the statistic, and the theta at which it was found.
ParameterTest conclude(const Estimate& estimate, Minimum restricted, std::size_t df,
                       const CalibrationOptions& options, const Hypothesis& hypothesis) {
  ParameterTest test;
  test.statistic = std::max(restricted.value, 0.0);
  test.df = df;
  test.nobs = estimate.sample.dft.n;
  test.params = std::move(restricted.x);
  if (!estimate.system->contains(test.params) && std::isfinite(test.statistic)) {
    test.warnings.push_back({WarningKind::assumption,
                             "theta lies outside the parameter space, where the theory behind "
                             "this p-value does not reach."});
  } else if (restricted.value < -1e-4) {
    test.warnings.push_back({WarningKind::convergence,
                             "the hypothesis fits better than the estimate, which is therefore "
                             "only a local optimum. Fit again, starting from this test's params."});
  } else if (!restricted.converged && std::isfinite(test.statistic)) {
    test.warnings.push_back({WarningKind::convergence,
                             "the search under the hypothesis did not converge, so the statistic "
                             "may be too large."});
  }
  add_pvalue(test, estimate, options, hypothesis);
  for (Warning& caution : estimate.cautions(test.calibration)) {
    test.warnings.push_back(std::move(caution));
  }
  return test;
}

Minimum relative_ratio(const Estimate& estimate, View theta, double base) {
  require_theta(*estimate.system, theta);
  const double ratio = estimate.moments().ratio_at(theta);
  require_defined(ratio, "theta");
  return {{theta.begin(), theta.end()}, ratio - base, true};
}

// The user's psi keeps the draws on the calling thread.
NullLaw serial(NullLaw law) { return {std::move(law.draw), true}; }

}  // namespace

std::optional<ParameterTest> Fit::overidentification(const CalibrationOptions& calibration) const {
  const Estimate& estimate = *estimate_;
  estimate.choose(calibration);
  if (estimate.rank <= estimate.system->size()) return std::nullopt;
  const Minimum best{estimate.best.x, estimate.best.value, true};
  const auto simulate = [&](const Vector& theta) {
    return estimate.simulate(theta, [&](Moments& draw) { return estimate.least_ratio(draw); });
  };
  const auto weights = [&](const VolatilityLaw& law) {
    return law.weights(law.whole(), all_parameters(estimate, law));
  };
  return conclude(estimate, best, estimate.rank - estimate.system->size(), calibration,
                  {simulate, weights});
}

ParameterTest Fit::test(View theta, const CalibrationOptions& calibration) const {
  const Estimate& estimate = *estimate_;
  estimate.usable_cov();
  const std::vector<std::size_t> all = all_indices(estimate);
  return conclude(estimate, relative_ratio(estimate, theta, estimate.best.value), all.size(),
                  calibration, about_subset(estimate, all));
}

ParameterTest Fit::test_subset(const std::map<std::size_t, double>& values,
                               const CalibrationOptions& calibration) const {
  const Estimate& estimate = *estimate_;
  require(!values.empty(), "values is empty; give a value for at least one parameter");
  const System& system = *estimate.system;
  std::vector<std::size_t> indices;
  Vector theta, direction;
  for (const auto& [k, value] : values) {
    estimate.require_index(k);
    indices.push_back(k);
    theta.push_back(value);
    direction.push_back(value - estimate.best.x[k]);
  }
  if (indices.size() == system.size()) return test(theta, calibration);
  for (const auto& [k, value] : values) {
    require(std::isfinite(value) && value >= system.box.lower[k] && value <= system.box.upper[k],
            "the value for ", system.names[k], " is ", value, "; give one from ",
            system.box.lower[k], " to ", system.box.upper[k]);
  }

  Moments moments = estimate.moments();
  Ray ray(estimate, moments, indices, direction);
  for (const double distance : {0.25, 0.5, 0.75}) ray.follow(distance);
  Minimum found = ray.verify(1);
  require_defined(found.value, "these values, for all the other parameters that were tried");
  for (const auto& [k, value] : values) found.x[k] = value;
  return conclude(estimate, std::move(found), indices.size(), calibration,
                  about_subset(estimate, indices));
}

ParameterTest Fit::test_constraint(const Constraint& psi,
                                   const CalibrationOptions& calibration) const {
  const Estimate& estimate = *estimate_;
  const Vector& centre = estimate.best.x;
  const Surface surface(psi, centre, estimate.usable_cov(), estimate.system->box);
  Moments moments = estimate.moments();
  Minimum found = surface.minimize(moments, centre);
  found.value -= estimate.best.value;
  const auto simulate = [&](const Vector& theta) {
    return serial(
        estimate.simulate(theta, [&, theta, null = surface.through(theta)](Moments& draw) {
          return null.minimize(draw, theta).value - estimate.least_ratio(draw);
        }));
  };
  const auto weights = [&](const VolatilityLaw& law) {
    return law.weights(law.projection(transposed(surface.slopes(centre))));
  };
  ParameterTest test =
      conclude(estimate, std::move(found), surface.size(), calibration, {simulate, weights});
  if (std::isinf(test.statistic)) {
    test.warnings.push_back({WarningKind::convergence,
                             "no theta was found that satisfies psi and at which the equations "
                             "can hold. Check that psi has a root in the parameter space."});
  }
  return test;
}

ParameterTest Fit::test(View theta, const Constraint& psi,
                        const CalibrationOptions& calibration) const {
  const Estimate& estimate = *estimate_;
  const Vector& centre = estimate.best.x;
  require_theta(*estimate.system, theta);
  const Surface surface(psi, centre, estimate.usable_cov(), estimate.system->box);
  require(surface.size() < theta.size(), "the constraint fixes every parameter, which leaves ",
          "nothing to test; use test_constraint");
  require(surface.wald_distance({theta.begin(), theta.end()}) < 1e-6,
          "theta does not satisfy the constraint; give a theta at which it is zero");
  Moments moments = estimate.moments();
  const double base = surface.minimize(moments, centre).value;
  require(std::isfinite(base), "the equations hold at no theta that satisfies the constraint, so ",
          "the data reject the constraint itself; see test_constraint");
  const auto simulate = [&](const Vector& truth) {
    return serial(
        estimate.simulate(truth, [&, truth, null = surface.through(truth)](Moments& draw) {
          const double ratio = draw.ratio_at(truth);
          return ratio - std::min(ratio, null.minimize(draw, truth).value);
        }));
  };
  const auto weights = [&](const VolatilityLaw& law) {
    return law.weights(all_parameters(estimate, law),
                       law.projection(transposed(surface.slopes(centre))));
  };
  return conclude(estimate, relative_ratio(estimate, theta, base), theta.size() - surface.size(),
                  calibration, {simulate, weights});
}

}  // namespace tsdep::fdel
