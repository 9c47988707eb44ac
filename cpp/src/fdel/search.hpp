// Minimisation of the statistic over theta.
#pragma once

#include "fdel/moments.hpp"
#include "numerics/minimize.hpp"

namespace tsdep::fdel::internal {

// Returns a term to add to the statistic, and adds its derivatives to those given.
using Penalty = std::function<double(const Vector& theta, Vector& gradient, Matrix* curvature)>;

// The nearest minimum in the box, which pins a parameter by giving it equal bounds. The value is
// infinite if no theta was found inside the hull, and NaN if the start is no valid theta.
Minimum minimize_ratio(Moments& moments, const Box& box, Vector start, const Penalty& penalty = {});

// The same over the whole parameter space, from a start that may be far away.
Minimum maximum_likelihood(Moments& moments, Vector start);

// Theorem 2's covariance at the last theta of `moments`. Empty if theta is not identified.
std::optional<Matrix> covariance(Moments& moments);

}  // namespace tsdep::fdel::internal
