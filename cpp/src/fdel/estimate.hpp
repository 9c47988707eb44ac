// What a fit keeps for its tests and confidence sets.
#pragma once

#include "fdel/calibration.hpp"
#include "fdel/search.hpp"
#include "fdel/volatility.hpp"

namespace tsdep::fdel::internal {

struct Estimate {
  Sample sample;
  std::shared_ptr<const System> system;
  Form form = Form::plain;
  Minimum best = {};
  std::size_t rank = 0;
  std::optional<Matrix> cov = std::nullopt;
  Vector volatile_innovations = {};  // if not empty, simulations use them in place of Gaussian ones
  std::optional<VolatilityLaw> volatility = std::nullopt;  // along with those
  bool needs_simulation = false;                           // for `automatic`
  std::string name = {};                                   // of the series

  Moments moments() const { return {*system, sample, form}; }
  Calibration choose(const CalibrationOptions& options) const;
  Warnings cautions(Calibration used) const;
  // What one simulated statistic costs, in observations.
  std::size_t cost_of_draw() const;

  // The covariance. Refuses a fit that can support no test of its parameters.
  const Matrix& usable_cov() const;
  void require_index(std::size_t index) const;
  // The parameters that lie within a small share of a standard error of a bound.
  std::vector<std::string> names_at_bound(const Vector& theta) const;
  // The least ratio with the parameters at these indices held at their values in `start`. It is NaN
  // if the parameter space has no such point.
  Minimum minimize_rest(Moments& moments, const std::vector<std::size_t>& indices,
                        const Vector& start) const;

  // The law of `statistic` on series for which theta is true.
  NullLaw simulate(const Vector& theta, std::function<double(Moments&)> statistic) const;
  // The least value of the ratio on such a series.
  double least_ratio(Moments& draw) const;
  // The law of the test of the parameters at these indices.
  NullLaw simulate_subset(const Vector& theta, const std::vector<std::size_t>& indices) const;
  // The weights of its chi-squares, if volatility clusters.
  Vector subset_weights(const std::vector<std::size_t>& indices) const;
};

void require_theta(const System& system, View theta);
// Refuses the NaN that marks a theta at which the equations are not finite.
void require_defined(double ratio, const char* where);

}  // namespace tsdep::fdel::internal
