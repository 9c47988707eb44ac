// Adaptive Gauss-Kronrod panels for u(x) = f(x) sqrt(phi(x)).
//
// Orthonormal Hermite functions are bounded by 1, so a rule that resolves u alone gives every
// coefficient of f to one absolute accuracy, and f is evaluated only once.
#pragma once

#include <string>
#include <vector>

#include "tsdep/real_function.hpp"

namespace tsdep::detail {

struct PanelRule {
  std::vector<double> nodes;
  std::vector<double> weights;
  std::vector<double> values;  // u / scale
  double scale = 0;            // 0 when f vanishes at every node
  double error = 0;            // estimate of the integral of |u - what the rule sees| / scale
};

double root_normal_density(double x);

PanelRule resolve_on_panels(const RealFunction& f, const std::string& name, View breakpoints);

}  // namespace tsdep::detail
