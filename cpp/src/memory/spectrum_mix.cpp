#include "memory/spectrum_mix.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/vector_math.hpp"
#include "spectral/dft.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kShapes = 3;
using Triple = std::array<double, kShapes>;

// The normal equations of a weighted regression on the shapes.
struct Normal {
  std::array<Triple, kShapes> gram{};
  Triple cross{};
};

// On the shapes whose bits are set. False where they are collinear, or a weight is negative.
bool solve(Normal system, unsigned used, Triple& weights) {
  const auto is_used = [&](std::size_t a) { return (used >> a & 1U) != 0; };
  const Triple sizes{system.gram[0][0], system.gram[1][1], system.gram[2][2]};
  for (std::size_t a = 0; a < kShapes; ++a) {
    if (!is_used(a)) continue;
    if (!(system.gram[a][a] > 1e-10 * sizes[a])) return false;
    for (std::size_t b = 0; b < kShapes; ++b) {
      if (b == a) continue;
      const double factor = system.gram[b][a] / system.gram[a][a];
      for (std::size_t c = 0; c < kShapes; ++c) system.gram[b][c] -= factor * system.gram[a][c];
      system.cross[b] -= factor * system.cross[a];
    }
  }
  for (std::size_t a = 0; a < kShapes; ++a) {
    weights[a] = is_used(a) ? system.cross[a] / system.gram[a][a] : 0;
  }
  return *std::min_element(weights.begin(), weights.end()) >= 0;
}

}  // namespace

SpectrumMix::SpectrumMix(PooledBand band, std::size_t n, Contamination contamination,
                         double tolerance)
    : band_(std::move(band)),
      free_(1U | (contamination.noise ? 2U : 0U) | (contamination.shifts ? 4U : 0U)),
      tolerance_(tolerance),
      spectrum_(band_.size()),
      scratch_(band_.size()) {
  // The first spectrum is a running mean over 2 octaves, which no single small ordinate can sink.
  for (std::size_t k = 0, first = 0, last = 0; k < band_.size(); ++k) {
    while (2 * band_.ends[first] < band_.ends[k]) ++first;
    while (last < band_.size() && band_.ends[last] <= 2 * band_.ends[k] + 2) ++last;
    spectrum_[k] =
        std::max(sum(View(band_.means).slice(first, last - first)) / (last - first), 1e-30);
  }
  shapes_.fill(std::vector<double>(band_.size(), 1.0));
  const double log_first = std::log(fourier_frequency(1, n));
  for (std::size_t k = 0; k < band_.size(); ++k) {
    band_.logs[k] += log_first;
    shapes_[2][k] = std::exp(-2 * band_.logs[k]) / n;
  }
}

SpectrumMix::Weights SpectrumMix::least_squares() const {
  Normal system;
  for (std::size_t k = 0; k < band_.size(); ++k) {
    const double weight = band_.counts[k] / square(spectrum_[k]);
    const Triple shape{shapes_[0][k], 1, shapes_[2][k]};
    for (std::size_t a = 0; a < kShapes; ++a) {
      system.cross[a] += weight * shape[a] * band_.means[k];
      for (std::size_t b = 0; b <= a; ++b) system.gram[a][b] += weight * shape[a] * shape[b];
    }
  }
  for (std::size_t a = 0; a < kShapes; ++a) {
    for (std::size_t b = 0; b < a; ++b) system.gram[b][a] = system.gram[a][b];
  }
  Weights best{}, trial{};
  double most = 0;
  for (unsigned used = 1; used <= free_; ++used) {
    if ((used & ~free_) != 0 || !solve(system, used, trial)) continue;
    const double explained = dot(trial.data(), system.cross.data(), kShapes);
    if (explained <= most) continue;
    most = explained;
    best = trial;
  }
  return best;
}

double SpectrumMix::move_to(const Weights& weights) {
  const std::size_t size = band_.size();
  for (std::size_t k = 0; k < size; ++k) {
    spectrum_[k] = weights[0] * shapes_[0][k] + weights[1] + weights[2] * shapes_[2][k];
  }
  log_each(spectrum_.data(), scratch_.data(), size);
  for (std::size_t k = 0; k < size; ++k) scratch_[k] += band_.means[k] / spectrum_[k];
  return 2 * dot(scratch_.data(), band_.counts.data(), size);
}

double SpectrumMix::deviance(double d) {
  constexpr int kMostSteps = 100, kMostHalvings = 12;
  for (std::size_t k = 0; k < band_.size(); ++k) shapes_[0][k] = -2 * d * band_.logs[k];
  exp_each(shapes_[0].data(), shapes_[0].data(), band_.size());
  weights_ = least_squares();
  double value = move_to(weights_);
  for (int step = 0; step < kMostSteps; ++step) {
    Weights next = least_squares();
    double gain = value - move_to(next);
    for (int halving = 0; gain < -tolerance_ && halving < kMostHalvings; ++halving) {
      for (std::size_t a = 0; a < kShapes; ++a) next[a] = (next[a] + weights_[a]) / 2;
      gain = value - move_to(next);
    }
    weights_ = next;
    value -= gain;
    if (gain < tolerance_) break;
  }
  return value;
}

}  // namespace tsdep::detail
