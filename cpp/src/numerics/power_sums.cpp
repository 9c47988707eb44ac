#include "numerics/power_sums.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// Below this share of the rows, skipping the zeros beats the vector kernel.
constexpr std::size_t kNarrowBandDivisor = 6;

// (log(1 + q) - q + q^2 / 2) / q^3
double cubic_remainder(double q) {
  if (std::abs(q) > 0.02) return (std::log1p(q) + q * (q / 2 - 1)) / (q * q * q);
  double series = 0;
  for (int k = 10; k >= 3; --k) series = 1.0 / k - q * series;
  return series;
}

}  // namespace

PowerSums eigenvalue_power_sums(const Matrix& matrix, std::size_t band) {
  const std::size_t size = matrix.rows;
  PowerSums sums{};
  for (std::size_t i = 0; i < size; ++i) sums[0] += matrix(i, i);
  if (kNarrowBandDivisor * band >= size) {
    std::vector<double> squared(size * size);
    const Rows rows{matrix.row(0), size, size};
    add_dot_products(rows, rows, size, squared.data());
    return {sums[0], dot(matrix.row(0), matrix.row(0), squared.size()),
            dot(matrix.row(0), squared.data(), squared.size()),
            dot(squared.data(), squared.data(), squared.size())};
  }
  for (std::size_t i = 0; i < size; ++i) {
    const std::size_t end = std::min(size, i + band + 1);
    for (std::size_t j = i; j < std::min(size, i + 2 * band + 1); ++j) {
      double squared = 0;
      for (std::size_t k = j - std::min(j, band); k < end; ++k) {
        squared += matrix(i, k) * matrix(j, k);
      }
      const double copies = i == j ? 1 : 2;
      sums[1] += copies * square(matrix(i, j));
      sums[2] += copies * matrix(i, j) * squared;
      sums[3] += copies * square(squared);
    }
  }
  return sums;
}

PowerSums with_fixed_part(const PowerSums& sums, double loss) {
  const double fixed = std::min(1.0, std::sqrt(loss)), free = 1 - fixed;
  return {sums[0], sums[1] * free * (1 + fixed), sums[2] * free * free * (1 + 2 * fixed),
          sums[3] * free * free * free * (1 + 3 * fixed)};
}

double power_sum_log_tail(const PowerSums& sums, double x) {
  if (!(sums[1] > 0)) return 0;
  // The chi-square takes the third cumulant, and the fourth if that leaves the normal variable a
  // variance. The least skewness keeps its degrees finite.
  const double third = std::max(sums[2], 1e-4 * sums[1] * std::sqrt(sums[1]));
  const double scale = std::max(sums[3] / third, third / sums[1]);
  const double degrees = third / (scale * scale * scale);
  const double rest = std::max(0.0, sums[1] / (scale * scale) - degrees);
  const double y = (x - sums[0]) / scale;

  // With t twice the saddlepoint and q = t / (1 - t), degrees q + rest t = y.
  const double half = (degrees + rest - y) / 2;
  const double root = std::sqrt(square(y + degrees - rest) / 4 + degrees * rest);
  const double q = half > 0 ? y / (root + half) : (root - half) / degrees;
  if (q < 1e-9 - 1) return 0;
  // The factor q is kept apart, so that nothing cancels or divides by zero at the mean.
  const double cubic = cubic_remainder(q);
  const double own = q > 1 ? (q - std::log1p(q)) / (q * q) : 0.5 - q * cubic;
  const double r_square = degrees * own + rest / (2 * square(1 + q));
  const double r = std::sqrt(r_square), ratio = degrees * cubic / r_square;
  const double correction = q == 0 ? ratio : std::log1p(q * ratio) / q;
  return normal_log_tail(q * r + correction / (2 * r));
}

}  // namespace tsdep::detail
