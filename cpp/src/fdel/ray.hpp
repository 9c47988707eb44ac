// The profile ratio along a straight line from the estimate, in some of the parameters.
#pragma once

#include "fdel/estimate.hpp"
#include "tsdep/fdel.hpp"

namespace tsdep::fdel::internal {

struct Crossing {
  double distance = 0;
  Edge edge = Edge::root;
};

class Ray {
 public:
  // At distance s the parameters at `indices` are the estimate plus s * direction.
  Ray(const Estimate& estimate, Moments& moments, std::vector<std::size_t> indices,
      const Vector& direction);

  // The pinned parameters at this distance, and a guess at the others.
  Vector point(double distance) const;

  // The minimum over the other parameters, less the estimate's ratio, from a warm start.
  Minimum follow(double distance);
  // The same, unless a search that starts afresh from the estimate does better.
  Minimum verify(double distance);

  // The first distance at which the profile reaches the critical value.
  Crossing cross(double critical_value, double guess);

 private:
  struct Known {
    double distance;
    Vector theta;
  };

  const Known& nearest(double distance) const;
  Minimum solve(double distance, Vector start);
  double reach() const;
  Crossing stop_at(double distance) const;

  const Estimate& estimate_;
  Moments& moments_;
  std::vector<std::size_t> indices_;
  Vector slope_;  // of all the parameters, as the covariance predicts
  std::vector<Known> known_;
  int failures_ = 0;  // searches over the other parameters that did not converge
};

}  // namespace tsdep::fdel::internal
