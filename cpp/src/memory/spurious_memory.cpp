#include "tsdep/spurious_memory.hpp"

#include <algorithm>
#include <cmath>

#include "memory/diagnosis.hpp"
#include "memory/short_run.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/dft.hpp"

namespace tsdep {
namespace {

using namespace detail;

constexpr std::size_t kFewest = 8;

// The log of the chance that the partial sums of v_j (z_j - 1) leave (-bound, bound) from the
// first-th on. With the level and d estimated, they are nearly Gaussian, with the covariance
// F(s) (1 - F(t)) - A(s) A(t), where F sums v^2 and A sums v / sqrt(m). Durbin's (1985) density of
// first passages is summed, with Siegmund's allowance for what a walk overshoots in one step.
double log_tail(View logs, std::size_t first, double bound) {
  constexpr double kOvershoot = 0.5826;
  const std::size_t m = logs.size();
  const double unit = 1 / std::sqrt(dot(logs.data(), logs.data(), m)), root = std::sqrt(m);
  double squares = 0, sums = 0, start = 0;
  std::vector<double> exponents, factors;
  for (std::size_t j = 0; j + 2 < m; ++j) {
    const double v = logs[j] * unit;
    squares += v * v;
    sums += v / root;
    const double variance = squares * (1 - squares) - sums * sums;
    if (j + 1 == first) start = normal_log_tail(bound / std::sqrt(variance));
    const double growth = v * v * (1 - squares) - v / root * sums;
    if (j < first || growth <= 0) continue;
    const double height = (bound + kOvershoot * std::abs(v)) / std::sqrt(variance);
    exponents.push_back(-square(height) / 2);
    factors.push_back(height * growth / (variance * std::sqrt(2 * kPi)));
  }
  double top = start;
  for (const double exponent : exponents) top = std::max(top, exponent);
  for (double& exponent : exponents) exponent -= top;
  exp_each(exponents.data(), exponents.data(), exponents.size());
  const double total =
      std::exp(start - top) + dot(exponents.data(), factors.data(), factors.size());
  return std::min(std::log(2 * total) + top, 0.0);
}

}  // namespace

SpuriousMemoryResult spurious_memory_test(View x, const SpuriousMemoryOptions& options) {
  require_length(x, options.name);
  require(options.trim >= 0 && options.trim <= 0.5, "trim is ", options.trim,
          "; give a share of the band from 0 to 0.5, such as 0.02");
  SpuriousMemoryResult result;
  const std::size_t n = result.nobs = x.size();
  const std::size_t m = result.bandwidth =
      checked_bandwidth(options.bandwidth, power_bandwidth(n, 0.7), n, "bandwidth", kFewest, n / 2);
  const StandardizedDft dft = standardized_dft(x, options.name, &result.warnings);
  require_variation_in_band(dft.bins.complex() + 1, m, n, options.name);
  warn_if_nearly_all_zeros(x, options.name, result.warnings);

  Buffer ordinates = powers_of(dft.bins.complex() + 1, options.prewhiten ? n / 2 : m);
  const MemoryBand band(m);
  const double raw_d = band.fit(ordinates);
  const auto cycle = towering_period(band, ordinates, raw_d, n);
  if (options.prewhiten) {
    const ShortRun dynamics = fit_short_run(ordinates.first(dft.interior_count()), n);
    result.ar = dynamics.ar;
    result.ma = dynamics.ma;
    result.noise_ratio = dynamics.noise;
    for (std::size_t j = 0; j < m; ++j) {
      ordinates[j] /= dynamics.bend(fourier_frequency(j + 1, n));
    }
  }
  result.d = band.fit(ordinates);

  const Buffer levelled = band.whitened(ordinates, result.d);
  const View logs = band.centred_logs();
  const auto first = std::max<std::size_t>(options.trim * m * (1 + 1e-14), 1);
  double partial = 0;
  for (std::size_t j = 0; j < m; ++j) {
    partial += logs[j] * (levelled[j] - 1);
    if (j + 1 >= first) result.statistic = std::max(result.statistic, std::abs(partial));
  }
  result.statistic *= 2 * band.standard_error();
  result.logpvalue = log_tail(logs, first, result.statistic);
  result.pvalue = std::exp(result.logpvalue);

  if (cycle) {
    result.warnings.push_back(cycle_warning(
        *cycle, options.name, "this test would also reject. Take the season out first."));
  }
  return result;
}

}  // namespace tsdep
