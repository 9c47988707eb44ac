// Spectral estimating equations: functions G(theta, l) whose integral against the spectrum over
// (0, pi) equals a known target at the true theta.
#pragma once

#include <functional>
#include <memory>

#include "tsdep/core.hpp"
#include "tsdep/model.hpp"
#include "tsdep/whittle.hpp"

namespace tsdep::fdel {

namespace internal {
struct Sample;
class System;
}  // namespace internal

inline constexpr std::size_t kMaxEquations = 400;
// The most values, ordinates times equations, that one evaluation holds.
inline constexpr std::size_t kMaxValues = 1'000'000'000;

// Returns a row for each frequency. Your functions are only ever called on the calling thread.
using EquationFunction = std::function<Matrix(View theta, View frequencies)>;

struct EquationOptions {
  std::vector<double> target = {};  // one value for all equations, or one for each; zero if empty
  // The spectral density f(theta, l) itself, which the density-based ratio needs.
  std::function<std::vector<double>(View theta, View frequencies)> density = {};
  // The derivative of equation a by theta[k] in column a * p + k. Differences stand in if empty.
  EquationFunction jacobian = {};
  std::vector<double> lower = {};  // empty for no bounds
  std::vector<double> upper = {};
  std::vector<std::string> names = {};  // theta1, theta2, ... unless given
};

class Equations {
 public:
  // Your own: at least as many columns as `start` has values.
  Equations(EquationFunction function, std::vector<double> start, EquationOptions options = {});

  // The rest is for the library's own use.
  using Binder = std::function<std::shared_ptr<const internal::System>(const internal::Sample&)>;
  explicit Equations(Binder binder) : binder_(std::move(binder)) {}
  std::shared_ptr<const internal::System> bind(const internal::Sample& sample) const {
    return binder_(sample);
  }

 private:
  Binder binder_;
};

// theta holds the autocorrelations at these lags.
Equations autocorrelation(std::vector<int> lags);

// theta holds the shares of the variance at angular frequencies up to each of these.
Equations spectral_distribution(std::vector<double> frequencies);

// theta holds the means of the columns of `function`, weighted by the spectrum.
Equations spectral_mean(std::function<Matrix(View frequencies)> function);

struct ScoreOptions {
  bool with_scale = false;  // puts sigma2 first in theta
  // The estimate is that of whittle() with this objective.
  Objective objective = Objective::whittle;
};

// theta holds the model's parameters, and the equations are the derivatives of 1 / f.
Equations whittle_score(Model model, ScoreOptions options = {});

}  // namespace tsdep::fdel
