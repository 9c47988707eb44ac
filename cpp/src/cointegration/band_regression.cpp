#include "cointegration/band_regression.hpp"

#include <cmath>
#include <limits>

#include "memory/memory_band.hpp"
#include "numerics/linear_algebra.hpp"
#include "numerics/parallel.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

constexpr double kUndetermined = std::numeric_limits<double>::quiet_NaN();

double cospectrum(const Buffer& a, const Buffer& b, std::size_t j) {
  return a[2 * j] * b[2 * j] + a[2 * j + 1] * b[2 * j + 1];
}

std::optional<std::vector<double>> solve(const Matrix& gram, const std::vector<double>& cross) {
  const std::optional<Matrix> inverse = invert_positive_definite(gram);
  if (!inverse) return std::nullopt;
  std::vector<double> slopes(cross.size());
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    slopes[i] = dot(inverse->row(i), cross.data(), cross.size());
  }
  return slopes;
}

}  // namespace

std::vector<double> ratio_path(const Buffer& y, const Buffer& x, const Buffer& z, std::size_t n,
                               double scale) {
  std::vector<double> path(n / 2);
  const double noise = kRoundingPower * n;
  double above = 0, below = 0, floor = 0;
  for (std::size_t j = 1; j <= n / 2; ++j) {
    above += cospectrum(y, z, j);
    below += cospectrum(x, z, j);
    floor += noise;
    path[j - 1] = std::abs(below) > floor ? above / below * scale : kUndetermined;
  }
  return path;
}

Matrix regression_path(const std::vector<Buffer>& dfts, std::size_t n, View scales) {
  const std::size_t k = scales.size();
  Matrix path(n / 2, k, kUndetermined), gram(k, k);
  std::vector<double> cross(k);
  for (std::size_t j = 1; j <= n / 2; ++j) {
    if (j % 256 == 0) check_interrupt();
    bool determined = 2 * j >= k;
    for (std::size_t a = 0; a < k; ++a) {
      cross[a] += cospectrum(dfts[0], dfts[a + 1], j);
      for (std::size_t b = 0; b <= a; ++b) {
        gram(b, a) = gram(a, b) += cospectrum(dfts[a + 1], dfts[b + 1], j);
      }
      determined = determined && gram(a, a) > kRoundingPower * n * j;
    }
    if (!determined) continue;
    if (const auto slopes = solve(gram, cross)) {
      for (std::size_t a = 0; a < k; ++a) path(j - 1, a) = (*slopes)[a] * scales[a];
    }
  }
  return path;
}

std::optional<std::vector<double>> ordinary_slopes(const std::vector<Buffer>& series,
                                                   std::size_t n) {
  const std::size_t k = series.size() - 1;
  Matrix gram(k, k, 1.0);
  std::vector<double> cross(k);
  for (std::size_t a = 0; a < k; ++a) {
    check_interrupt();
    cross[a] = dot(series[0].data(), series[a + 1].data(), n) / n;
    for (std::size_t b = 0; b < a; ++b) {
      gram(b, a) = gram(a, b) = dot(series[a + 1].data(), series[b + 1].data(), n) / n;
    }
  }
  return solve(gram, cross);
}

}  // namespace tsdep::detail
