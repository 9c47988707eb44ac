// Minimisation of a smooth function within bounds.
#pragma once

#include <functional>

#include "tsdep/core.hpp"

namespace tsdep::detail {

struct BoundedProblem {
  // Returns the value at x and writes the gradient. Where `curvature` is not null it may also fill
  // in a positive definite stand-in for the Hessian, such as Fisher's information. A value that is
  // not finite marks a point to back away from.
  std::function<double(const std::vector<double>& x, std::vector<double>& gradient,
                       Matrix* curvature)>
      evaluate;
  std::vector<double> lower;  // may be infinite
  std::vector<double> upper;
  // Stop once a full step promises to lower the value by less than this.
  double tolerance = 1e-15;
  int max_iterations = 500;
};

struct Minimum {
  std::vector<double> x;
  double value = 0;
  bool converged = false;
};

// Projected BFGS with a backtracking line search.
Minimum minimize(const BoundedProblem& problem, std::vector<double> start);

}  // namespace tsdep::detail
