#include "fdel/constraint.hpp"

#include <algorithm>

#include "numerics/linear_algebra.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::fdel::internal {

Surface::Surface(Constraint psi, const Vector& theta, const Matrix& cov, const Box& box)
    : psi_(std::move(psi)), cov_(cov), box_(box) {
  require(static_cast<bool>(psi_), "psi is empty; give a function of theta");
  const Vector first = psi_(theta);
  require(!first.empty() && first.size() <= theta.size(), "psi returned ", first.size(),
          " values; return from 1 to ", theta.size(), ", the number of parameters");
  require(!std::isnan(unit_scale(first)), "psi is not finite at the estimate; mend it");
  offset_.assign(first.size(), 0.0);
  std::optional<Matrix> metric = invert_positive_definite(sandwich(transposed(slopes(theta)), cov));
  if (!metric) {
    refuse("a value of psi is flat at the estimate, or follows from the others; give smooth ",
           "constraints that each restrict theta further");
  }
  metric_ = *std::move(metric);
}

Surface Surface::through(const Vector& point) const {
  Surface moved = *this;
  moved.offset_ = psi_(point);
  return moved;
}

Vector Surface::values(const Vector& theta) const {
  Vector all = psi_(theta);
  require(all.size() == size(), "psi returned ", size(), " values at first and now returns ",
          all.size(), "; keep their number fixed");
  for (std::size_t i = 0; i < size(); ++i) all[i] -= offset_[i];
  return all;
}

Matrix Surface::slopes(const Vector& theta) const {
  Matrix all(theta.size(), size());
  for (std::size_t k = 0; k < theta.size(); ++k) {
    const double step = 1e-4 * std::sqrt(cov_(k, k));
    Vector below = theta, above = theta;
    below[k] = std::max(theta[k] - step, box_.lower[k]);
    above[k] = std::min(theta[k] + step, box_.upper[k]);
    const Vector low = values(below), high = values(above);
    for (std::size_t i = 0; i < size(); ++i) all(k, i) = (high[i] - low[i]) / (above[k] - below[k]);
  }
  return all;
}

double Surface::wald_distance(const Vector& theta) const {
  const Vector gap = values(theta);
  return dot(gap.data(), times(metric_, gap).data(), size());
}

// The augmented Lagrangian method. In the Wald metric the statistic has a curvature near 2, so a
// stiffness of s shrinks the gap about s / 2 times in each round.
Minimum Surface::minimize(Moments& moments, Vector start) const {
  Vector multiplier(size());
  double stiffness = 20;
  const Penalty penalty = [&](const Vector& theta, Vector& gradient, Matrix* curvature) {
    const Vector gap = values(theta);
    Vector pull = times(metric_, gap);
    double value = 0;
    for (std::size_t i = 0; i < size(); ++i) {
      value += gap[i] * (multiplier[i] + stiffness * pull[i] / 2);
      pull[i] = multiplier[i] + stiffness * pull[i];
    }
    const Matrix normals = slopes(theta);
    const Vector push = times(normals, pull);
    for (std::size_t k = 0; k < theta.size(); ++k) gradient[k] += push[k];
    if (curvature != nullptr) {
      const Matrix bend = sandwich(normals, metric_);
      for (std::size_t i = 0; i < bend.values.size(); ++i) {
        curvature->values[i] += stiffness * bend.values[i];
      }
    }
    return std::isfinite(sum(push)) ? value : NAN;
  };

  double last_distance = HUGE_VAL;
  int failures = 0;
  for (int round = 0; round < 40 && stiffness < 1e13 && failures < 3; ++round) {
    Minimum found = minimize_ratio(moments, box_, start, penalty);
    if (!std::isfinite(found.value)) break;
    const double distance = wald_distance(found.x);
    if (stiffness * distance < moments.precision()) return found;
    const Vector pull = times(metric_, values(found.x));
    for (std::size_t i = 0; i < size(); ++i) multiplier[i] += stiffness * pull[i];
    if (distance > last_distance / 1000) stiffness *= 10;
    last_distance = distance;
    failures += !found.converged;
    start = std::move(found.x);
  }
  return {std::move(start), HUGE_VAL, false};
}

}  // namespace tsdep::fdel::internal
