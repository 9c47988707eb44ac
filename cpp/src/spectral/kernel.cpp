#include "tsdep/kernel.hpp"

#include <cmath>

#include "numerics/require.hpp"
#include "spectral/bandwidth.hpp"

namespace tsdep {
namespace {

using detail::kPi;

double quadratic_spectral(double z) {
  const double a = 6 * kPi * z / 5;
  const double s = a * a;
  // The closed form cancels near zero.
  if (a < 0.1) return 1 - s / 10 * (1 - s / 28 * (1 - s / 54 * (1 - s / 88)));
  return 3 * (std::sin(a) / a - std::cos(a)) / s;
}

struct Integrals {
  double square;
  double fourth;
};

Integrals integrals(Kernel kernel) {
  switch (kernel) {
    case Kernel::bartlett:
      return {2.0 / 3, 2.0 / 5};
    case Kernel::tukey:
      return {3.0 / 4, 35.0 / 64};
    case Kernel::parzen:
      return {151.0 / 280, 122559.0 / 320320};
    case Kernel::daniell:
      return {1, 2.0 / 3};
    case Kernel::quadratic_spectral:
      return {1, 167.0 / 231};
    case Kernel::truncated:
      break;
  }
  return {2, 2};
}

}  // namespace

double kernel_weight(Kernel kernel, double z) {
  z = std::abs(z);
  if (z > 1 && has_compact_support(kernel)) return 0;
  switch (kernel) {
    case Kernel::bartlett:
      return 1 - z;
    case Kernel::tukey:
      return (1 + std::cos(kPi * z)) / 2;
    case Kernel::parzen:
      return z <= 0.5 ? 1 - 6 * z * z * (1 - z) : 2 * (1 - z) * (1 - z) * (1 - z);
    case Kernel::daniell:
      if (z == std::floor(z)) return z == 0 ? 1 : 0;
      return std::sin(kPi * z) / (kPi * z);
    case Kernel::quadratic_spectral:
      return quadratic_spectral(z);
    case Kernel::truncated:
      break;
  }
  return 1;
}

bool has_compact_support(Kernel kernel) {
  return kernel != Kernel::daniell && kernel != Kernel::quadratic_spectral;
}

double kernel_square_integral(Kernel kernel) { return integrals(kernel).square; }
double kernel_fourth_integral(Kernel kernel) { return integrals(kernel).fourth; }

namespace detail {

double choose_bandwidth(std::optional<double> given, std::size_t n, double exponent) {
  // The nudge keeps exact powers, such as 1024^0.3 = 8, from rounding down.
  if (!given) return std::min<double>(n - 1, std::floor(3 * std::pow(n, exponent) + 1e-9));
  require(*given >= 1 && *given < n, "bandwidth is ", *given, "; give a number from 1 to ", n - 1,
          ", below the number of observations, or leave it out");
  return *given;
}

std::size_t last_weighted_lag(Kernel kernel, double bandwidth, std::size_t n) {
  if (!has_compact_support(kernel)) return n - 1;
  return std::min(n - 1, static_cast<std::size_t>(bandwidth));
}

}  // namespace detail
}  // namespace tsdep
