#include "numerics/special.hpp"

#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/special_functions/legendre.hpp>
#include <boost/version.hpp>

#include "numerics/require.hpp"

namespace tsdep::detail {
namespace {

namespace math = boost::math;
// Promotion to long double costs ten times as much, for the last bit.
using Policy = math::policies::policy<math::policies::promote_double<false>>;

}  // namespace

double normal_log_tail(double z) {
  if (z < 0) return std::log1p(-0.5 * math::erfc(-z / std::sqrt(2.0), Policy()));
  if (z < 35) return std::log(0.5 * math::erfc(z / std::sqrt(2.0), Policy()));
  const double s = 1 / (z * z);  // Mills's ratio, past the point where erfc underflows
  return -0.5 * z * z - std::log(z * std::sqrt(2 * kPi)) +
         std::log1p(s * (-1 + s * (3 + s * (-15 + s * 105))));
}

double normal_quantile(double probability) {
  return -std::sqrt(2.0) * math::erfc_inv(2 * probability, Policy());
}

double chi_square_log_tail(double x, double degrees) {
  if (x <= 0) return 0;
  if (std::isinf(x)) return -x;
  const double a = degrees / 2;
  const double half = x / 2;
  // Far below the mean Boost overflows on its way to an answer of 1.
  if (a > 150 && half < a / 20) return 0;
  const double tail = math::gamma_q(a, half, Policy());
  if (tail > 1e-280) return std::log(tail);
  // Legendre's continued fraction, which converges in a few terms this far out.
  double fraction = 0;
  for (int k = 60; k >= 1; --k) fraction = k * (a - k) / (half - a + 2 * k + 1 + fraction);
  return a * std::log(half) - half - log_gamma(a) - std::log(half - a + 1 + fraction);
}

double chi_square_upper_quantile(double probability, double degrees) {
  return 2 * math::gamma_q_inv(degrees / 2, probability, Policy());
}

double log_gamma(double x) { return math::lgamma(x, Policy()); }

double digamma(double x) { return math::digamma(x, Policy()); }

QuadratureRule gauss_legendre(int points) {
  const std::vector<double> zeros = math::legendre_p_zeros<double>(points, Policy());
  QuadratureRule rule;
  for (auto zero = zeros.rbegin(); zero != zeros.rend() && *zero > 0; ++zero) {
    rule.nodes.push_back(-*zero);
  }
  rule.nodes.insert(rule.nodes.end(), zeros.begin(), zeros.end());
  for (const double x : rule.nodes) {
    const double slope = math::legendre_p_prime(points, x, Policy());
    rule.weights.push_back(2 / ((1 - x * x) * slope * slope));
  }
  return rule;
}

std::string boost_version_text() {
  return text(BOOST_VERSION / 100000, '.', BOOST_VERSION / 100 % 1000);
}

}  // namespace tsdep::detail
