// The best theta on a surface psi(theta) = 0.
#pragma once

#include "fdel/search.hpp"
#include "tsdep/fdel.hpp"

namespace tsdep::fdel::internal {

class Surface {
 public:
  // Refuses a psi whose components are not finite and independent at theta, an estimate with this
  // covariance. `box` and `cov` must outlive the surface.
  Surface(Constraint psi, const Vector& theta, const Matrix& cov, const Box& box);

  std::size_t size() const { return offset_.size(); }
  // The surface psi(theta) = psi(point), on which simulated data satisfy the hypothesis.
  Surface through(const Vector& point) const;
  // psi' V^-1 psi, for V the covariance of psi at the estimate.
  double wald_distance(const Vector& theta) const;
  Matrix slopes(const Vector& theta) const;  // a row for each parameter

  // The value is infinite if no point of the surface was found inside the hull.
  Minimum minimize(Moments& moments, Vector start) const;

 private:
  Vector values(const Vector& theta) const;

  Constraint psi_;
  const Matrix& cov_;
  const Box& box_;
  Vector offset_;
  Matrix metric_;
};

}  // namespace tsdep::fdel::internal
