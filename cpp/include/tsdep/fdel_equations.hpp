/// \file
/// Spectral estimating equations: functions `G(theta, l)` whose integral against the spectrum over
/// (0, pi) equals a known target at the true theta.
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

/// The most equations, lags or columns.
inline constexpr std::size_t kMaxEquations = 400;

/// The most values, ordinates times equations, that one evaluation holds.
inline constexpr std::size_t kMaxValues = 1'000'000'000;

/// Returns a row for each frequency. Your functions are only ever called on the calling thread.
using EquationFunction = std::function<Matrix(View theta, View frequencies)>;

/// What completes your own equations.
struct EquationOptions {
  /// One value for all equations, or one for each; zero if empty.
  std::vector<double> target = {};
  /// The spectral density `f(theta, l)` itself, which the density-based ratio needs.
  std::function<std::vector<double>(View theta, View frequencies)> density = {};
  /// The derivative of equation a by `theta[k]` in column `a * p + k`, for p parameters.
  /// Differences stand in if it is empty.
  EquationFunction jacobian = {};
  std::vector<double> lower = {};       ///< The lower bound of each parameter; empty for none.
  std::vector<double> upper = {};       ///< The upper bound of each; empty for none.
  std::vector<std::string> names = {};  ///< Of the parameters; theta1, theta2, ... unless given.
};

/// The equations that define theta: the result of a function in this header, or your own.
class Equations {
 public:
  /// Your own: at least as many columns as `start`, where the search begins, has values.
  Equations(EquationFunction function, std::vector<double> start, EquationOptions options = {});

  /// For the library's own use.
  using Binder = std::function<std::shared_ptr<const internal::System>(const internal::Sample&)>;
  /// For the library's own use.
  explicit Equations(Binder binder) : binder_(std::move(binder)) {}
  /// For the library's own use.
  std::shared_ptr<const internal::System> bind(const internal::Sample& sample) const {
    return binder_(sample);
  }

 private:
  Binder binder_;
};

/// Equations for the autocorrelations at these lags. They need d under 1/4.
Equations autocorrelation(std::vector<int> lags);

/// Equations for the shares of the variance at angular frequencies up to each of these. They need d
/// under 1/4.
Equations spectral_distribution(std::vector<double> frequencies);

/// Equations for the means of the columns of `function`, weighted by the spectrum.
Equations spectral_mean(std::function<Matrix(View frequencies)> function);

/// The options of whittle_score().
struct ScoreOptions {
  bool with_scale = false;  ///< Puts sigma2 first in theta. That needs the density-based ratio.
  /// The estimate is that of whittle() with this objective.
  Objective objective = Objective::whittle;
};

/// Equations for the model's parameters: the derivatives of 1 / f.
Equations whittle_score(Model model, ScoreOptions options = {});

}  // namespace tsdep::fdel
