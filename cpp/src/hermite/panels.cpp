#include "hermite/panels.hpp"

#include <algorithm>
#include <array>
#include <boost/math/constants/constants.hpp>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cmath>
#include <limits>

#include "numerics/parallel.hpp"
#include "numerics/require.hpp"

namespace tsdep::detail {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
constexpr double kWidestPanel = 0.25;  // resolves Hermite functions up to order 4000
constexpr int kFirstReach = 14;        // standard deviations always covered
constexpr int kLastReach = 38;         // the normal density underflows beyond
constexpr double kNegligibleTail = 1e-17;
constexpr double kPanelTolerance = 2e-15;
constexpr double kWorstError = 1e-5;
constexpr int kMaxHalvings = 400;
constexpr std::size_t kMaxPanels = 60000;

// The 31 Kronrod nodes, between the two ends. The ends have no weight: they expose a jump that
// lies outside the outermost node. The 15 Gauss nodes stand at the even inner positions.
constexpr std::size_t kPoints = 33;

struct Stencil {
  std::array<double, kPoints> position{};
  std::array<double, kPoints> weight{};
  std::array<std::array<double, kPoints>, kPoints> from_gauss{};  // Lagrange interpolation

  Stencil() {
    using Kronrod = boost::math::quadrature::gauss_kronrod<double, 31>;
    constexpr std::size_t middle = kPoints / 2;
    position.front() = -1;
    position.back() = 1;
    for (std::size_t i = 0; i < middle; ++i) {
      position[middle - i] = -Kronrod::abscissa()[i];
      position[middle + i] = Kronrod::abscissa()[i];
      weight[middle - i] = weight[middle + i] = Kronrod::weights()[i];
    }
    for (std::size_t at = 0; at < kPoints; ++at) {
      for (std::size_t i = 2; i + 1 < kPoints; i += 2) from_gauss[at][i] = lagrange(i, at);
    }
  }

  double lagrange(std::size_t node, std::size_t at) const {
    double product = 1;
    for (std::size_t k = 2; k + 1 < kPoints; k += 2) {
      if (k != node) product *= (position[at] - position[k]) / (position[node] - position[k]);
    }
    return product;
  }
};

const Stencil& stencil() {
  static const Stencil instance;
  return instance;
}

struct Panel {
  double lower = 0;
  double upper = 0;
  std::array<double, kPoints> values{};

  double width() const { return upper - lower; }

  // The ends move just inside, so that a jump between two panels belongs to neither.
  double point(std::size_t i) const {
    if (i == 0) return std::nextafter(lower + kEpsilon * width(), upper);
    if (i + 1 == kPoints) return std::nextafter(upper - kEpsilon * width(), lower);
    return (lower + upper + width() * stencil().position[i]) / 2;
  }

  double inner_peak() const {
    double peak = 0;
    for (std::size_t i = 1; i + 1 < kPoints; ++i) peak = std::max(peak, std::abs(values[i]));
    return peak;
  }

  // How far the polynomial through the Gauss nodes misses the other points, times the width.
  // Beside a pole the error in u^2 is the larger, and counts instead.
  double error(double scale) const {
    double miss = 0;
    for (std::size_t at = 0; at < kPoints; ++at) {
      double fitted = 0;
      for (std::size_t i = 2; i + 1 < kPoints; i += 2) {
        fitted += stencil().from_gauss[at][i] * (values[i] / scale);
      }
      miss = std::max(miss, std::abs(fitted - values[at] / scale));
    }
    return width() * miss * std::max(1.0, inner_peak() / scale);
  }

  bool can_be_halved() const {
    return width() > 16 * kEpsilon * std::max(std::abs(lower), std::abs(upper));
  }
};

void sample(const RealFunction& f, const std::string& name, std::vector<Panel>& panels) {
  std::vector<double> points;
  for (const Panel& panel : panels) {
    for (std::size_t i = 0; i < kPoints; ++i) points.push_back(panel.point(i));
  }
  const std::vector<double> values = f.at(points);
  for (std::size_t k = 0; k < points.size(); ++k) {
    const double x = points[k];
    double value = values[k];
    // One bad point, such as the pole of log|1 + x|, has no mass: its neighbour stands in.
    if (!std::isfinite(value))
      value = f.at(std::vector{x + 4 * kEpsilon * (x == 0 ? 1 : x)}).front();
    require(std::isfinite(value), name, "(", x, ") is ", value,
            ": the function must be finite on the whole real line, with a finite E f(Z)^2");
    panels[k / kPoints].values[k % kPoints] = value * root_normal_density(x);
  }
}

std::vector<Panel> divide(double lower, double upper, View breakpoints) {
  std::vector<double> edges;
  const long count = std::lround((upper - lower) / kWidestPanel);
  for (long i = 0; i <= count; ++i) edges.push_back(lower + static_cast<double>(i) * kWidestPanel);
  std::copy_if(breakpoints.begin(), breakpoints.end(), std::back_inserter(edges),
               [&](double point) { return lower < point && point < upper; });
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  std::vector<Panel> panels;
  for (std::size_t i = 1; i < edges.size(); ++i) panels.push_back({edges[i - 1], edges[i]});
  return panels;
}

double highest_peak(const std::vector<Panel>& panels) {
  double peak = 0;
  for (const Panel& panel : panels) peak = std::max(peak, panel.inner_peak());
  return peak;
}

// Reaches outwards on each side until u is negligible there.
std::vector<Panel> cover(const RealFunction& f, const std::string& name, View breakpoints) {
  std::vector<Panel> panels = divide(1 - kFirstReach, kFirstReach - 1, breakpoints);
  sample(f, name, panels);
  std::array<bool, 2> open = {true, true};
  for (int reach = kFirstReach; reach <= kLastReach; ++reach) {
    for (std::size_t side = 0; side < 2; ++side) {
      if (!open[side]) continue;
      const double lower = side == 0 ? -reach : reach - 1;
      std::vector<Panel> strip = divide(lower, lower + 1, breakpoints);
      sample(f, name, strip);
      panels.insert(panels.end(), strip.begin(), strip.end());
      open[side] = highest_peak(strip) >= kNegligibleTail * highest_peak(panels);
    }
  }
  require(!(open[0] || open[1]) || highest_peak(panels) == 0, name, " grows too fast: E f(Z)^2 ",
          "must be finite, and must come from within ", kLastReach, " standard deviations");
  return panels;
}

void append(const Panel& panel, PanelRule& rule) {
  for (std::size_t i = 1; i + 1 < kPoints; ++i) {
    if (panel.values[i] == 0) continue;
    rule.nodes.push_back(panel.point(i));
    rule.weights.push_back(stencil().weight[i] * panel.width() / 2);
    rule.values.push_back(panel.values[i] / rule.scale);
  }
}

// The root of the integral of u^2 on the first panels, computed without overflow.
double rough_norm(const std::vector<Panel>& panels) {
  const double peak = highest_peak(panels);
  if (peak == 0) return 0;
  double sum = 0;
  for (const Panel& panel : panels) {
    for (std::size_t i = 1; i + 1 < kPoints; ++i) {
      sum += stencil().weight[i] * panel.width() / 2 * std::pow(panel.values[i] / peak, 2);
    }
  }
  return peak * std::sqrt(sum);
}

}  // namespace

double root_normal_density(double x) {
  return std::exp(-x * x / 4) / std::sqrt(boost::math::double_constants::root_two_pi);
}

PanelRule resolve_on_panels(const RealFunction& f, const std::string& name, View breakpoints) {
  std::vector<Panel> pending = cover(f, name, breakpoints);
  PanelRule rule;
  rule.scale = rough_norm(pending);
  if (rule.scale == 0) return rule;

  std::size_t sampled = pending.size();
  for (int halvings = 0; !pending.empty(); ++halvings) {
    check_interrupt();
    const bool may_refine = halvings < kMaxHalvings && sampled + 2 * pending.size() <= kMaxPanels;
    std::vector<Panel> halves;
    for (const Panel& panel : pending) {
      const double error = panel.error(rule.scale);
      if (error > kPanelTolerance && may_refine && panel.can_be_halved()) {
        const double middle = (panel.lower + panel.upper) / 2;
        halves.push_back({panel.lower, middle});
        halves.push_back({middle, panel.upper});
      } else {
        rule.error += error;
        append(panel, rule);
      }
    }
    pending = std::move(halves);
    sampled += pending.size();
    if (!pending.empty()) sample(f, name, pending);
  }
  require(rule.error <= kWorstError, name, " could not be integrated against the normal density: ",
          "E f(Z)^2 must be finite, f must give the same value on every call, and if it jumps in ",
          "very many places, list them in breakpoints");
  return rule;
}

}  // namespace tsdep::detail
