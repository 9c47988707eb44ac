// Distributions and special functions. Boost.Math stays behind this header, so that it is compiled
// once. Tails come as logarithms, which stay finite where the probability underflows.
#pragma once

#include <algorithm>
#include <cmath>

#include "tsdep/core.hpp"

namespace tsdep::detail {

// log(exp(a) + exp(b))
inline double log_add(double a, double b) {
  return std::max(a, b) + std::log1p(std::exp(-std::abs(a - b)));
}

double normal_log_tail(double z);
double normal_quantile(double probability);

double chi_square_log_tail(double x, double degrees);
// The x that is exceeded with this probability.
double chi_square_upper_quantile(double probability, double degrees);

double log_gamma(double x);
double digamma(double x);

struct QuadratureRule {
  std::vector<double> nodes;  // ascending, in (-1, 1)
  std::vector<double> weights;
};

QuadratureRule gauss_legendre(int points);

std::string boost_version_text();

}  // namespace tsdep::detail
