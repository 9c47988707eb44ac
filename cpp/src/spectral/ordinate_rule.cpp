#include "spectral/ordinate_rule.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/cache.hpp"
#include "numerics/simd.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/autoregression.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kNodes = 8;       // in each panel
constexpr std::size_t kNarrowest = 16;  // ordinates in a panel
constexpr std::size_t kGrading = 8;     // a panel is at most this fraction of its distance from 0
constexpr double kPanelsInPeak = 3;
constexpr double kWidestAngle = 0.025;    // resolves cos(40 l)
constexpr std::size_t kWidest = 1 << 14;  // bounds the tables for very long series
constexpr std::size_t kMostCachedNodes = 1 << 13;
constexpr std::size_t kShortestParallel = 1 << 18;

auto& rules = *new Cache<std::pair<std::size_t, bool>, OrdinateRule>(8);

Matrix lagrange_basis(const std::vector<double>& nodes, std::size_t size) {
  Matrix basis(nodes.size(), size);
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    double scale = 1;
    for (const double other : nodes) scale *= other == nodes[i] ? 1 : nodes[i] - other;
    for (std::size_t t = 0; t < size; ++t) {
      const double x = (2.0 * t + 1) / size - 1;
      double product = 1 / scale;
      for (const double other : nodes) product *= other == nodes[i] ? 1 : x - other;
      basis(i, t) = product;
    }
  }
  return basis;
}

}  // namespace

std::shared_ptr<const OrdinateRule> OrdinateRule::for_length(std::size_t n, bool exact) {
  const auto make = [&] { return std::make_shared<const OrdinateRule>(n, exact); };
  return exact && n / 2 > kMostCachedNodes ? make() : rules.get({n, exact}, make);
}

OrdinateRule::OrdinateRule(std::size_t n, bool exact, std::vector<Peak> peaks)
    : n_(n), peaks_(std::move(peaks)) {
  const std::size_t count = (n - 1) / 2;
  const std::vector<double> gauss = gauss_legendre(kNodes).nodes;
  for (std::size_t size = kNarrowest;
       !exact && size <= kWidest && fourier_frequency(size, n) <= kWidestAngle; size *= 2) {
    bases_.push_back(lagrange_basis(gauss, size));
    widest_ = size;
  }
  std::vector<double> angles;
  for (std::size_t j = 1; j <= count;) {
    int basis = static_cast<int>(bases_.size()) - 1;
    const double allowed =
        width_allowed_by_peaks(fourier_frequency(j, n)) / fourier_frequency(1, n);
    const double most = std::min<double>(allowed, std::min(j / kGrading, count + 1 - j));
    while (basis >= 0 && bases_[basis].cols > most) --basis;
    if (basis < 0) {
      if (panels_.empty() || panels_.back().basis >= 0)
        panels_.push_back({j, 0, -1, angles.size()});
      ++panels_.back().size;
      angles.push_back(fourier_frequency(j++, n));
      uniform.push_back(1.0 / count);
      continue;
    }
    const std::size_t size = bases_[basis].cols;
    panels_.push_back({j, size, basis, angles.size()});
    for (std::size_t i = 0; i < kNodes; ++i) {
      angles.push_back(fourier_frequency(j - 0.5 + size * (gauss[i] + 1) / 2, n));
      uniform.push_back(sum({bases_[basis].row(i), size}) / count);
    }
    j += size;
  }
  nodes = FrequencyGrid(angles);
  if (peaks_.empty() && angles.size() <= kMostCachedNodes)
    cosines = CosineTable(nodes.all(), default_max_order(n));
}

std::vector<double> OrdinateRule::condense(const StandardizedDft& dft) const {
  std::vector<double> weights(uniform.size());
  const auto condense_panel = [&](std::size_t index) {
    const Panel& panel = panels_[index];
    double* out = &weights[panel.node];
    if (panel.basis < 0) {
      dft.periodogram(panel.first, panel.size, out);
      return;
    }
    Buffer ordinates(panel.size);
    dft.periodogram(panel.first, panel.size, ordinates.data());
    add_dot_products({ordinates.data(), 1, 0}, {bases_[panel.basis].row(0), kNodes, panel.size},
                     panel.size, out);
  };
  parallel_for(panels_.size(), condense_panel, n_ >= kShortestParallel);
  const double scale = 1.0 / dft.interior_count();
  for (double& weight : weights) weight *= scale;
  return weights;
}

double OrdinateRule::resolution(double angle) const {
  const double allowed = width_allowed_by_peaks(angle);
  if (allowed < fourier_frequency(kNarrowest, n_)) return 0;
  return std::min({fourier_frequency(widest_, n_), angle / kGrading, allowed});
}

double OrdinateRule::width_allowed_by_peaks(double angle) const {
  double allowed = kPi;
  for (const Peak& peak : peaks_) {
    allowed = std::min(
        allowed, std::max(peak.width / kPanelsInPeak, std::abs(angle - peak.angle) / kGrading));
  }
  return allowed;
}

CosineTable::CosineTable(Frequencies at, std::size_t last_lag)
    : rows(last_lag + 1), stride(round_up(at.size, kPanel)), values(rows * stride) {
  std::fill_n(values.data(), at.size, 1.0);
  std::vector<double> sines(at.size);
  for (std::size_t k = 1; k <= last_lag; ++k) {
    vectorized(
        [=, before = &values[(k - 1) * stride], row = &values[k * stride], sine = sines.data()] {
          for (std::size_t i = 0; i < at.size; ++i) {
            row[i] = before[i] * at.cosine[i] - sine[i] * at.sine[i];
            sine[i] = before[i] * at.sine[i] + sine[i] * at.cosine[i];
          }
        });
  }
}

}  // namespace tsdep::detail
