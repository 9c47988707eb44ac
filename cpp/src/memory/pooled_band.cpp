#include "memory/pooled_band.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "memory/memory_band.hpp"
#include "numerics/minimize.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {

PooledBand::PooledBand(View ordinates, std::size_t fineness, std::size_t widest) {
  for (std::size_t first = 0; first < ordinates.size(); first = ends.back()) {
    const std::size_t count =
        std::min(std::clamp<std::size_t>(first / fineness, 1, widest), ordinates.size() - first);
    const View pool = ordinates.slice(first, count);
    const double middle = first + (count + 1) / 2.0;
    ends.push_back(first + count);
    counts.push_back(count);
    logs.push_back(std::log(middle) - (square(count) - 1) / (24 * square(middle)));
    means.push_back(sum(pool) / count);
    squares.push_back(dot(pool.data(), pool.data(), count) / count);
  }
}

SlopeFit fit_slope(const PooledBand& band, View means, bool curved) {
  const std::size_t size = means.size();
  const double* counts = band.counts.data();
  const double m = band.ends[size - 1];
  // The derivatives of the log spectrum, less their means and with their signs changed.
  std::array<std::vector<double>, 2> terms{std::vector<double>(size), std::vector<double>(size)};
  for (std::size_t k = 0; k < size; ++k) {
    terms[0][k] = 2 * band.logs[k];
    if (curved) terms[1][k] = std::exp(2 * (band.logs[k] - band.logs[size - 1]));
  }
  for (std::vector<double>& term : terms) {
    const double mean = dot(term.data(), counts, size) / m;
    for (double& value : term) value -= mean;
  }
  Matrix information(2, 2);
  for (std::size_t k = 0; k < size; ++k) {
    for (std::size_t i = 0; i < 4; ++i) {
      information.values[i] += counts[k] / m * terms[i / 2][k] * terms[i % 2][k];
    }
  }
  if (!curved) information(1, 1) = 1;

  const double total = dot(means.data(), counts, size);
  std::vector<double> weights(size);
  BoundedProblem problem;
  problem.lower = {kLeastMemory, -50};
  problem.upper = {kMostMemory, 50};
  problem.tolerance = 1e-12;
  problem.evaluate = [&](const std::vector<double>& at, std::vector<double>& gradient,
                         Matrix* curvature) {
    for (std::size_t k = 0; k < size; ++k) weights[k] = at[0] * terms[0][k] + at[1] * terms[1][k];
    exp_each(weights.data(), weights.data(), size);
    for (std::size_t k = 0; k < size; ++k) weights[k] *= counts[k] * means[k];
    const double weight = sum(weights);
    for (std::size_t i = 0; i < 2; ++i) {
      gradient[i] = dot(weights.data(), terms[i].data(), size) / weight;
    }
    if (curvature != nullptr) *curvature = information;
    return std::log(weight / total);
  };
  const double precision = information(0, 0) - square(information(0, 1)) / information(1, 1);
  return {minimize(problem, {0.0, 0.0}).x[0], 1 / std::sqrt(m * precision)};
}

}  // namespace tsdep::detail
