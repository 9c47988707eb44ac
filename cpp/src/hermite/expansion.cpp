#include "hermite/expansion.hpp"

#include <algorithm>
#include <cmath>

#include "hermite/panels.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"
#include "tsdep/hermite.hpp"

namespace tsdep::detail {
namespace {

constexpr double kRoundingNoise = 1e-14;
constexpr std::size_t kMaxBreakpoints = 10000;
constexpr std::size_t kNodesPerBlock = 256;

}  // namespace

Expansion::Expansion(const RealFunction& f, const std::string& name, View breakpoints) {
  require(breakpoints.size() <= kMaxBreakpoints, "breakpoints has ", breakpoints.size(),
          " entries; the limit is ", kMaxBreakpoints);
  for (const double point : breakpoints) {
    require(std::isfinite(point), "breakpoints holds ", point, "; each must be a finite number");
  }
  PanelRule rule = resolve_on_panels(f, name, breakpoints);
  double square = 0;
  for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
    square += rule.weights[i] * rule.values[i] * rule.values[i];
  }
  if (square == 0) return;
  const double root = std::sqrt(square);
  norm_ = rule.scale * root;
  noise_ = std::max(kRoundingNoise, rule.error / root);
  nodes_ = std::move(rule.nodes);
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    masses_.push_back(rule.weights[i] * rule.values[i] / root * root_normal_density(nodes_[i]));
  }
}

std::vector<double> Expansion::coefficients(int order) const {
  std::vector<double> sums(static_cast<std::size_t>(order) + 1);
  for (std::size_t first = 0; first < nodes_.size(); first += kNodesPerBlock) {
    check_interrupt();
    const std::size_t count = std::min(kNodesPerBlock, nodes_.size() - first);
    // The recurrence is linear, so it can carry each node's mass along.
    std::vector<double> current(&masses_[first], &masses_[first] + count);
    std::vector<double> previous(count);
    for (std::size_t j = 0; j < sums.size(); ++j) {
      const double up = 1 / std::sqrt(static_cast<double>(j + 1));
      const double down = std::sqrt(static_cast<double>(j));
      sums[j] += sum(current);
      vectorized([=, x = &nodes_[first], now = current.data(), next = previous.data()] {
        for (std::size_t i = 0; i < count; ++i) next[i] = up * (x[i] * now[i] - down * next[i]);
      });
      current.swap(previous);
    }
  }
  // Left in, the noise would be multiplied by sqrt(j!), which is 1e79 at order 100.
  for (double& value : sums) {
    if (std::abs(value) <= noise_) value = 0;
  }
  return sums;
}

std::optional<int> Expansion::rank(bool centered) const {
  // Rounding inside f, and in the constants that define it, is not in the quadrature's estimate.
  const double threshold = 20 * noise_;
  const std::vector<double> values = coefficients(hermite::kMaxOrder);
  const auto found = std::find_if(values.begin() + (centered ? 1 : 0), values.end(),
                                  [&](double value) { return std::abs(value) > threshold; });
  if (found == values.end()) return std::nullopt;
  return static_cast<int>(found - values.begin());
}

}  // namespace tsdep::detail
