#include "numerics/power_sums.hpp"

#include "check.hpp"
#include "numerics/linear_algebra.hpp"
#include "numerics/special.hpp"

using namespace tsdep;
using namespace tsdep::detail;

namespace {

PowerSums sums_of(const std::vector<double>& weights, double degrees = 1) {
  PowerSums sums{};
  for (const double weight : weights) {
    for (std::size_t m = 0; m < sums.size(); ++m) sums[m] += degrees * std::pow(weight, m + 1);
  }
  return sums;
}

}  // namespace

TEST_CASE("equal weights give the chi-square tail") {
  for (const double degrees : {1.0, 5.0, 300.0}) {
    for (const double ratio : {0.0, 0.3, 1.0, 1.001, 2.0, 30.0}) {
      const double x = ratio * degrees;
      CHECK_NEAR(power_sum_log_tail(sums_of({2}, degrees), 2 * x), chi_square_log_tail(x, degrees),
                 0.1);
    }
  }
}

TEST_CASE("four cumulants give unequal weights' tail within a quarter, down to 1e-6") {
  // With two degrees each the terms are exponential, and the tail is a sum of exponentials.
  const std::vector<double> weights{1, 0.8, 0.6, 0.45, 0.3, 0.2, 0.1};
  for (const double x : {4.0, 6.9, 12.0, 20.0, 34.0}) {
    double exact = 0;
    for (const double a : weights) {
      double term = std::exp(-x / (2 * a));
      for (const double b : weights) term *= a == b ? 1 : a / (a - b);
      exact += term;
    }
    CHECK_NEAR(std::exp(power_sum_log_tail(sums_of(weights, 2), x)) / exact, 1, 0.25);
  }
}

TEST_CASE("a band matrix's power sums are those of its eigenvalues") {
  const std::size_t size = 23;
  for (const std::size_t band : {0, 1, 3, 4, 22}) {
    Matrix matrix(size, size);
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = i; j < size && j <= i + band; ++j) {
        matrix(i, j) = matrix(j, i) = std::sin(1.0 + i * j + j);
      }
    }
    const PowerSums expected = sums_of(symmetric_eigenvalues(matrix));
    const PowerSums found = eigenvalue_power_sums(matrix, band);
    for (std::size_t m = 0; m < found.size(); ++m) CHECK_NEAR(found[m], expected[m], 1e-8);
  }
}
