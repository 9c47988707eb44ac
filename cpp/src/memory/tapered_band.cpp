#include "memory/tapered_band.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/parallel.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/dft.hpp"
#include "spectral/low_dft.hpp"

namespace tsdep::detail {
namespace {

using Bins = std::vector<std::complex<double>>;

// Multiplies the series by weight(t), for t from 0.
template <class Weight>
void multiply(double* series, std::size_t n, const Weight& weight) {
  parallel_ranges(n, std::size_t{1} << 17, [&](std::size_t first, std::size_t last) {
    vectorized([=, count = static_cast<int>(last - first), start = static_cast<double>(first)] {
      for (int t = 0; t < count; ++t) series[first + t] *= weight(start + t);
    });
  });
}

void apply_bartlett(double* series, std::size_t n) {
  const double half = std::ceil(n / 2.0), slope = 1 / half;
  multiply(series, n, [=](double t) { return 1 - std::abs(t + 1 - half) * slope; });
}

// Three equal boxes convolved: the number of ways to throw t with three dice that count from 0.
void apply_kolmogorov(double* series, std::size_t n) {
  const double side = std::ceil(n / 3.0), scale = 1 / square(side);
  const auto ways = [](double t) { return (t + 1 + std::abs(t + 1)) * (t + 2) / 4; };
  multiply(series, n, [=](double t) {
    const double nearer = 1.5 * (side - 1) - std::abs(t - 1.5 * (side - 1));
    return (ways(nearer) - 3 * ways(nearer - side)) * scale;
  });
}

// The cosine bell and Hurvich and Chen's taper each mix neighbouring bins.
Bins tapered_bins(double* series, std::size_t n, Taper taper, std::size_t m) {
  if (taper == Taper::bartlett) apply_bartlett(series, n);
  if (taper == Taper::kolmogorov) apply_kolmogorov(series, n);
  if (taper == Taper::hurvich_chen) {
    --n;
    vectorized([=] {
      for (std::size_t t = 0; t < n; ++t) series[t] = series[t + 1] - series[t];
    });
  }
  const Buffer transform = low_dft({series, n}, m + 1);
  const std::complex<double>* x = transform.complex();
  const std::complex<double> turn = std::polar(1.0, -2 * kPi / n), half_turn = std::sqrt(turn);
  Bins bins;
  for (std::size_t step = taper_step(taper), j = step; j <= m; j += step) {
    bins.push_back(x[j]);
    if (taper == Taper::hurvich_chen) bins.back() -= half_turn * x[j + 1];
    if (taper == Taper::cosine) bins.back() -= (std::conj(turn) * x[j - 1] + turn * x[j + 1]) / 2.0;
  }
  return bins;
}

// The correlation between neighbours among the ordinates that are used; the rest is negligible.
double neighbour_correlation(Taper taper) {
  if (taper == Taper::hurvich_chen) return 0.25;
  if (taper == Taper::bartlett) return 0.025;
  return taper == Taper::kolmogorov ? 0.00177 : 0;
}

}  // namespace

std::size_t taper_step(Taper taper) {
  if (taper == Taper::none || taper == Taper::hurvich_chen) return 1;
  return taper == Taper::bartlett ? 2 : 3;
}

TaperedBand tapered_band(double* series, std::size_t n, Taper taper, std::size_t m,
                         const std::string& name) {
  const Bins bins = tapered_bins(series, n, taper, m);
  require_variation_in_band(bins.data(), bins.size(), n, "the tapered " + name);
  const bool differenced = taper == Taper::hurvich_chen;
  const double step = taper_step(taper);
  MemoryBand band(bins.size(), differenced ? 1.5 : step, step);
  Buffer ordinates = powers_of(bins.data(), bins.size());
  for (std::size_t i = 0; differenced && i < band.size(); ++i) {
    ordinates[i] /= square(band.frequency(i));
  }
  const double* logs = band.centred_logs().data();
  const double spread = dot(logs, logs, band.size()), correlation = neighbour_correlation(taper);
  const double variance = spread + 2 * correlation * dot(logs, logs + 1, band.size() - 1);
  return {std::move(band), std::move(ordinates), std::sqrt(variance) / (2 * spread),
          std::sqrt(step * (1 + 2 * correlation) / (4 * m))};
}

}  // namespace tsdep::detail
