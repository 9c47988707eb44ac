#include "memory/differenced_band.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/parallel.hpp"
#include "numerics/simd.hpp"
#include "spectral/dft.hpp"
#include "spectral/low_dft.hpp"

namespace tsdep::detail {
namespace {

constexpr double kStep = 0.35;
// This far past v = -log n and v = 0 the integrand is a pure exponential, to 1e-12 of the whole.
constexpr double kMargin = 18;
// Nodes that one pass over the series serves; enough to hide the latency of the recurrence.
constexpr std::size_t kGroup = 3 * kPanel;

// Y(s) for one group of nodes, whose gaps 1 - s ascend. The recurrence uses the gap, because s
// itself rounds to 1.
void discount(View x, const double* gaps, double* out) {
  const double reach = std::min<double>(x.size(), std::ceil(40 / gaps[0]));
  const double* first = x.end() - static_cast<std::size_t>(reach);
  vectorized([=](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    constexpr std::size_t kPacks = kGroup / decltype(simd)::kLanes;
    Pack sums[kPacks] = {};
    for (const double* value = first; value != x.end(); ++value) {
      for (std::size_t p = 0; p < kPacks; ++p) {
        sums[p] = (sums[p] + *value) - simd.load(gaps + p * simd.kLanes) * sums[p];
      }
    }
    for (std::size_t p = 0; p < kPacks; ++p) store(out + p * simd.kLanes, sums[p]);
  });
}

}  // namespace

DifferencedBand::DifferencedBand(View x, std::size_t m) {
  const std::size_t n = x.size();
  const Buffer bins = low_dft(x, m);
  frequencies_.reserve(m);
  for (std::size_t j = 1; j <= m; ++j) {
    const double half = fourier_frequency(j, n) / 2;
    const double sine = std::sin(half), modulus = 2 * sine;
    frequencies_.push_back({bins.complex()[j],
                            {modulus * sine, modulus * std::cos(half)},
                            std::log(modulus),
                            kPi / 2 - half});
  }
  const auto groups = static_cast<std::size_t>((std::log(n) + 2 * kMargin) / kStep) / kGroup + 1;
  for (std::size_t i = 0; i < groups * kGroup; ++i) {
    const double v = i * kStep - std::log(n) - kMargin;
    logits_.push_back(v);
    decays_.push_back(1 / (1 + std::exp(v)));
    gaps_.push_back(1 / (1 + std::exp(-v)));
    starts_.push_back(std::exp(-std::log1p(std::exp(v)) * (n - 1)));
  }
  tails_.resize(logits_.size());
  for (std::size_t first = 0; first < tails_.size(); first += kGroup) {
    check_interrupt();
    discount(x, &gaps_[first], &tails_[first]);
  }
}

double DifferencedBand::mean_power(double d, double impulse) const {
  check_interrupt();
  std::vector<double> masses(logits_.size());
  const double scale = std::sin(kPi * d) / kPi * kStep;
  for (std::size_t i = 0; i < masses.size(); ++i) {
    masses[i] = scale * std::exp(d * logits_[i]) * decays_[i] * gaps_[i] *
                (tails_[i] + impulse * starts_[i]);
  }
  // The nodes beyond either end form a geometric series.
  masses.front() /= -std::expm1(-(1 + d) * kStep);
  masses.back() /= -std::expm1(-(1 - d) * kStep);

  return vectorized([&](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    double total = 0;
    for (const Frequency& at : frequencies_) {
      // 1 / (1 - z s) = (gap + s conj(step)) / (gap^2 + s |step|^2)
      const double square = 2 * at.step.real();
      Pack with_gap{}, with_decay{};
      for (std::size_t i = 0; i < masses.size(); i += simd.kLanes) {
        const Pack gap = simd.load(&gaps_[i]), decay = simd.load(&decays_[i]);
        const Pack share = simd.load(&masses[i]) / (gap * gap + decay * square);
        with_gap += share * gap;
        with_decay += share * decay;
      }
      const std::complex<double> filter = std::polar(std::exp(d * at.log_modulus), d * at.phase);
      total += std::norm(filter * (at.bin + impulse) + lane_sum(with_gap) +
                         lane_sum(with_decay) * std::conj(at.step));
    }
    return total / frequencies_.size();
  });
}

}  // namespace tsdep::detail
