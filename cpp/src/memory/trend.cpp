#include "memory/trend.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "numerics/parallel.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"
#include "tsdep/local_whittle.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kPiece = 512;
constexpr std::size_t kTask = 256 * kPiece;
using Coefficients = std::array<double, kMaxTrendDegree + 1>;

// Gram's polynomials are orthogonal on the n times u, which lie in (-1/2, 1/2). They follow
// p[k + 1] = u p[k] - this p[k - 1], and this is also the ratio of p[k]'s mean square to the last.
double recurrence(int k, double n) { return k * k * (1 - square(k / n)) / (16.0 * k * k - 4); }

// Calls visit(k, first, values of p[k]) for each degree from 1, over pieces of [first, last).
template <class Visit>
void for_each_polynomial(std::size_t first, std::size_t last, std::size_t n, int degree,
                         const Visit& visit) {
  std::array<double, kPiece> times, before, current;
  for (; first < last; first += kPiece) {
    const int count = static_cast<int>(std::min(kPiece, last - first));
    vectorized([&, start = (first + 0.5) / n - 0.5, step = 1.0 / n] {
      for (int t = 0; t < count; ++t) current[t] = times[t] = start + step * t;
    });
    if (degree > 1) before.fill(1);
    for (int k = 1;; ++k) {
      visit(k, first, View(current.data(), count));
      if (k == degree) break;
      vectorized([&, weight = recurrence(k, n)] {
        for (int t = 0; t < count; ++t) {
          before[t] = std::exchange(current[t], times[t] * current[t] - weight * before[t]);
        }
      });
    }
  }
}

}  // namespace

void remove_polynomial(double* series, std::size_t n, int degree) {
  std::vector<Coefficients> products((n + kTask - 1) / kTask);
  parallel_ranges(n, kTask, [&](std::size_t first, std::size_t last) {
    for_each_polynomial(first, last, n, degree, [&](int k, std::size_t at, View values) {
      products[first / kTask][k] += dot(series + at, values.data(), values.size());
    });
  });
  Coefficients slopes{};
  double mean_square = 1;
  for (int k = 1; k <= degree; ++k) {
    mean_square *= recurrence(k, n);
    for (const Coefficients& part : products) slopes[k] += part[k] / (n * mean_square);
  }
  parallel_ranges(n, kTask, [&](std::size_t first, std::size_t last) {
    for_each_polynomial(first, last, n, degree, [&](int k, std::size_t at, View values) {
      vectorized([=, slope = slopes[k]] {
        for (std::size_t t = 0; t < values.size(); ++t) series[at + t] -= slope * values[t];
      });
    });
  });
}

}  // namespace tsdep::detail
