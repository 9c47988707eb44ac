#include "cointegration/memory_contrast.hpp"

#include <array>
#include <cmath>

#include "cointegration/level_band.hpp"
#include "memory/diagnosis.hpp"
#include "numerics/linear_algebra.hpp"
#include "numerics/parallel.hpp"
#include "numerics/simd.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/low_dft.hpp"

namespace tsdep::detail {
namespace {

// A difference with less than this share of the sum's power is rounding error.
constexpr double kIdentical = 1e-20;

// The periodograms of the sum and the difference, after `memory` was taken out of both.
struct Contrast {
  std::array<Buffer, 2> ordinates;
  double memory = 0;
  std::optional<double> cycle = std::nullopt;  // the period of one in any of the series
};

// The least-squares fit of the first row from the others. Empty if they are collinear.
std::vector<double> fitted_values(const std::vector<View>& rows) {
  const std::size_t k = rows.size() - 1, size = rows[0].size();
  Matrix gram(k, k);
  std::vector<double> cross(k);
  for (std::size_t a = 0; a < k; ++a) {
    check_interrupt();
    cross[a] = dot(rows[0].data(), rows[a + 1].data(), size);
    for (std::size_t b = 0; b <= a; ++b) {
      gram(a, b) = gram(b, a) = dot(rows[a + 1].data(), rows[b + 1].data(), size);
    }
  }
  const std::optional<Matrix> inverse = invert_positive_definite(gram);
  if (!inverse) return {};
  std::vector<double> fitted(size);
  for (std::size_t a = 0; a < k; ++a) {
    const double slope = dot(inverse->row(a), cross.data(), k);
    for (std::size_t t = 0; t < size; ++t) fitted[t] += slope * rows[a + 1][t];
  }
  return fitted;
}

// The regressors' best combination, weighted so that every frequency counts alike for y.
std::optional<LevelBand> best_combination(const std::vector<LevelBand>& bands,
                                          const MemoryBand& band) {
  if (bands.size() == 2) return bands[1];
  const std::size_t m = band.size();
  std::vector<Bins> weighted;
  std::vector<View> rows;
  weighted.reserve(bands.size());
  for (const LevelBand& one : bands) {
    weighted.push_back(levelled(one.bins, bands[0].memory, m));
    rows.emplace_back(reinterpret_cast<const double*>(weighted.back().data()), 2 * m);
  }
  const std::vector<double> fitted = fitted_values(rows);
  if (!(dot(fitted.data(), fitted.data(), fitted.size()) > kIdentical)) return std::nullopt;
  const auto* first = reinterpret_cast<const std::complex<double>*>(fitted.data());
  return LevelBand{levelled({first, first + m}, -bands[0].memory, m),
                   bands[0].memory + band.fit(first)};
}

// The sign of the coherence, less the part that its trend over log j explains. The test measures
// that trend, and would gain from a sign that chance had chosen to suit it.
double sign_of_relation(const Bins& x, const Bins& y, View logs) {
  double level = 0, trend = 0, covariance = 0, variance = 0;
  for (std::size_t j = 0; j < x.size(); ++j) {
    const double product = x[j].real() * y[j].real() + x[j].imag() * y[j].imag();
    level += product;
    trend += logs[j] * product;
    covariance += logs[j] * square(product);
    variance += square(logs[j] * product);
  }
  return std::copysign(1.0, level * variance - trend * covariance);
}

// Each series is levelled by its own memory, so that unequal memories make no contrast.
std::optional<Contrast> of_levels(const std::vector<View>& series, const MemoryBand& band) {
  const std::size_t m = band.size();
  auto bands = level_bands(series, band);
  if (!bands) return std::nullopt;
  std::optional<double> cycle;
  for (const LevelBand& one : *bands) {
    if (cycle) break;
    cycle = towering_period(band, powers_of(one.bins.data(), m), one.memory, series[0].size());
  }
  damp_cycles(*bands, band);
  const auto partner = best_combination(*bands, band);
  if (!partner) return std::nullopt;
  const LevelBand& own = bands->front();
  const Bins y = levelled(own.bins, own.memory, m), x = levelled(partner->bins, partner->memory, m);
  const double sign = sign_of_relation(x, y, band.centred_logs());
  Contrast contrast{{Buffer(m), Buffer(m)}, (own.memory + partner->memory) / 2, cycle};
  for (std::size_t j = 0; j < m; ++j) {
    contrast.ordinates[0][j] = std::norm(y[j] + sign * x[j]);
    contrast.ordinates[1][j] = std::norm(y[j] - sign * x[j]);
  }
  if (!(sum(contrast.ordinates[1]) > kIdentical)) return std::nullopt;
  return contrast;
}

// The returns are combined before their size is taken. A combination of their powers would hold
// products of the factor with the errors, whose noise hides memory and so fakes a contrast. The
// root of the size has the memory of any power, and tails light enough for a normal law.
std::optional<Contrast> of_volatilities(const std::vector<View>& series, const MemoryBand& band) {
  const std::size_t n = series[0].size(), m = band.size();
  const std::vector<double> fitted =
      series.size() > 2 ? fitted_values(series) : std::vector<double>();
  const View y = series[0], x = series.size() > 2 ? View(fitted) : series[1];
  const double variance = dot(x.data(), x.data(), x.size()) / n;
  if (!(variance > kIdentical)) return std::nullopt;
  const double weight = std::copysign(1 / std::sqrt(variance), dot(x.data(), y.data(), n));
  Contrast contrast;
  const auto transform = [&](std::size_t side) {
    Buffer sizes(n);
    vectorized([=, out = sizes.data(), factor = side == 0 ? weight : -weight] {
      for (std::size_t t = 0; t < n; ++t) out[t] = std::sqrt(std::abs(y[t] + factor * x[t]));
    });
    const Buffer bins = low_dft(sizes, m);
    const bool vanishes = bins[0] / n < std::pow(kIdentical, 0.25);
    if (vanishes || is_silent(bins.complex() + 1, m, n)) return;
    contrast.ordinates[side] = powers_of(bins.complex() + 1, m);
  };
  parallel_for(2, transform, n > 20000);
  if (contrast.ordinates[0].size() == 0 || contrast.ordinates[1].size() == 0) return std::nullopt;
  return contrast;
}

}  // namespace

std::optional<cointegration::TestResult> contrast_memories(const std::vector<View>& series,
                                                           bool of_volatility, std::size_t m) {
  const MemoryBand band(m);
  const auto contrast = of_volatility ? of_volatilities(series, band) : of_levels(series, band);
  if (!contrast) return std::nullopt;
  const auto& [shared, residual] = contrast->ordinates;
  const double shared_d = band.fit(shared), residual_d = band.fit(residual);

  // The score for a gap in memory. Its variance comes from its own terms, so that it holds when the
  // two are dependent, and no single cycle or shift can make it large.
  const double common = (shared_d + residual_d) / 2;
  const Buffer a = band.whitened(shared, common), b = band.whitened(residual, common);
  double score = 0, variance = 0;
  for (std::size_t j = 0; j < m; ++j) {
    const double term = band.centred_logs()[j] * (b[j] - a[j]);
    score += term;
    variance += term * term;
  }
  cointegration::TestResult result;
  const double dispersion = variance * m / (m - 2);  // a level and a slope were fitted
  result.statistic = variance > kIdentical ? score / std::sqrt(dispersion) : 0;
  result.logpvalue = normal_log_tail(result.statistic);
  result.pvalue = std::exp(result.logpvalue);
  result.memory_shared = contrast->memory + shared_d;
  result.memory_residual = contrast->memory + residual_d;
  result.bandwidth = m;
  result.nobs = series[0].size();
  if (contrast->cycle) {
    result.warnings.push_back(cycle_warning(
        *contrast->cycle, "one of the series",
        "can pass for a common component if they share it. Take the season out first."));
  }
  return result;
}

}  // namespace tsdep::detail
