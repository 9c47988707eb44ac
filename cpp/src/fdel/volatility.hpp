// The limit law of a fit's statistics when volatility clusters.
//
// To first order each equation is a weighted sum of the innovations' autocovariances. The one at
// lag k has the variance E e(t)^2 e(t-k)^2, where the likelihood takes it to be 1. A statistic is
// then a sum of chi-squares, weighted by the eigenvalues of the true variance against that one.
#pragma once

#include "fdel/moments.hpp"

namespace tsdep::fdel::internal {

class VolatilityLaw {
 public:
  // For equations with target zero, at the estimate theta.
  VolatilityLaw(const System& system, const Sample& sample, const Vector& theta, View innovations);

  // A test compares two projections of the equations. `tested` has a row for each combination of
  // the parameters that the hypothesis fixes, and the projection is on the equations that tell
  // them.
  Matrix projection(const Matrix& tested) const;
  Matrix whole() const;

  // The weights of the chi-squares for a test of what lies within `outer` and outside `inner`.
  Vector weights(Matrix outer, const Matrix& inner = {}) const;

 private:
  // Both in terms of orthonormal equations.
  Matrix influence_;  // a row for each parameter
  Matrix variance_;
};

// The rows of the identity of this size at these indices.
Matrix unit_rows(const std::vector<std::size_t>& indices, std::size_t size);

}  // namespace tsdep::fdel::internal
