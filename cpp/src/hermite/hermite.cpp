#include "tsdep/hermite.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "hermite/expansion.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "series/checks.hpp"

namespace tsdep::hermite {
namespace {

using namespace detail;

void require_order(long long order) {
  require(order >= 0 && order <= kMaxOrder, "order is ", order, "; give a whole number from 0 to ",
          kMaxOrder);
}

// The sum of weights[j] H_j(x) / sqrt(j!), by the recurrence of the orthonormal polynomials.
std::vector<double> orthonormal_series(const std::vector<double>& weights, View x) {
  finite_range(x, "x");
  std::vector<double> roots, values(x.size());
  for (std::size_t j = 0; j <= weights.size(); ++j) roots.push_back(std::sqrt(j));
  parallel_ranges(x.size(), 4096, [&](std::size_t first, std::size_t last) {
    for (std::size_t t = first; t < last; ++t) {
      double previous = 0, current = 1, total = 0;
      for (std::size_t j = 0; j < weights.size(); ++j) {
        total += weights[j] * current;
        previous = (x[t] * current - roots[j] * previous) / roots[j + 1];
        std::swap(previous, current);
      }
      require(std::isfinite(total), "the value at x = ", x[t],
              " overflows; use a lower order or a smaller x");
      values[t] = total;
    }
  });
  return values;
}

std::vector<double> root_factorials(std::size_t count) {
  std::vector<double> roots(count, 1.0);
  for (std::size_t j = 2; j < count; ++j) roots[j] = roots[j - 1] * std::sqrt(j);
  return roots;
}

}  // namespace

std::vector<double> polynomial(int order, View x) {
  require_order(order);
  finite_range(x, "x");
  std::vector<double> values(x.size());
  parallel_ranges(x.size(), 4096, [&](std::size_t first, std::size_t last) {
    for (std::size_t t = first; t < last; ++t) {
      double previous = 0, current = 1;
      for (int j = 0; j < order; ++j)
        previous = std::exchange(current, x[t] * current - j * previous);
      require(std::isfinite(current), "H_", order, "(", x[t],
              ") overflows; use a lower order or a smaller x");
      values[t] = current;
    }
  });
  return values;
}

std::vector<double> coefficients(const RealFunction& f, int order, View breakpoints) {
  require_order(order);
  const Expansion expansion(f, "f", breakpoints);
  std::vector<double> values = expansion.coefficients(order);
  const std::vector<double> roots = root_factorials(values.size());
  for (std::size_t j = 0; j < values.size(); ++j) {
    values[j] = values[j] * roots[j] * expansion.norm();
    require(std::isfinite(values[j]), "G_", j, " overflows; use a lower order, or scale f down");
  }
  return values;
}

std::vector<double> evaluate(View coefficients, View x) {
  require(!coefficients.empty() && coefficients.size() <= kMaxOrder + 1, "coefficients has ",
          coefficients.size(), " entries; give from 1 to ", kMaxOrder + 1);
  finite_range(coefficients, "coefficients");
  std::vector<double> weights = root_factorials(coefficients.size());
  for (std::size_t j = 0; j < weights.size(); ++j) weights[j] = coefficients[j] / weights[j];
  while (weights.size() > 1 && weights.back() == 0) weights.pop_back();
  return orthonormal_series(weights, x);
}

int rank(const RealFunction& f, const RankOptions& options) {
  const std::optional<int> found = Expansion(f, "f", options.breakpoints).rank(options.centered);
  if (found) return *found;
  refuse("f has no Hermite rank up to ", kMaxOrder, ": it is ",
         options.centered ? "constant" : "zero", " up to rounding. Give a function that varies; ",
         "if it does so only on a narrow interval, list the ends in breakpoints");
}

double transformed_memory(const RealFunction& f, double d, View breakpoints) {
  require(d >= 0 && d < 0.5, "d is ", d, "; give a memory from 0 up to, but not including, 0.5");
  const int order = rank(f, {true, {breakpoints.begin(), breakpoints.end()}});
  return std::max(0.0, memory_at_rank(d, order));
}

}  // namespace tsdep::hermite
