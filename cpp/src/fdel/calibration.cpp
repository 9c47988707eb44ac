#include "fdel/calibration.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/chi_square_mixture.hpp"
#include "numerics/parallel.hpp"
#include "numerics/special.hpp"

namespace tsdep::fdel::internal {
namespace {

constexpr std::size_t kDefaultDraws = 1999;
// Besag and Clifford's rule: with the default draws, it never cuts short a p-value under 0.05.
constexpr std::size_t kEnoughExceedances = 100;
constexpr std::size_t kBatch = 32;

// A draw with no solution counts as extreme, which can only raise a p-value.
Vector draw_range(const NullLaw& law, std::uint64_t seed, std::size_t first, std::size_t count) {
  Vector statistics(count);
  const auto draw = [&](std::size_t i) {
    Random random(seed, first + i);
    const double statistic = law.draw(random);
    statistics[i] = std::isnan(statistic) ? HUGE_VAL : statistic;
  };
  parallel_for(count, draw, !law.calls_user_code);
  return statistics;
}

void simulate_pvalue(RatioTest& test, const NullLaw& law, const CalibrationOptions& options) {
  const std::size_t most = options.draws.value_or(kDefaultDraws);
  const std::size_t enough = options.draws ? most : kEnoughExceedances;
  // Draws are solved less precisely, and discrete data can tie.
  const double threshold = test.statistic * (1 - 1e-6) - 1e-6;
  std::size_t count = 0;
  while (test.draws < most && count < enough) {
    const std::size_t batch = std::min(most - test.draws, std::max(kBatch, enough - count));
    for (const double statistic : draw_range(law, options.seed, test.draws, batch)) {
      ++test.draws;
      if (statistic >= threshold && ++count == enough) break;
    }
  }
  test.pvalue = (1.0 + count) / (1.0 + test.draws);
  test.logpvalue = std::log(test.pvalue);
}

}  // namespace

Calibration choose_calibration(const CalibrationOptions& options, bool long_enough) {
  const std::size_t draws = options.draws.value_or(kDefaultDraws);
  require(draws >= 1 && draws <= kMaxDraws, "draws is ", draws, "; give a number from 1 to ",
          kMaxDraws);
  require(options.method != Calibration::mixture, "calibration is 'mixture', which only the ",
          "white-noise test and fits have; choose 'auto', 'asymptotic' or 'simulated'");
  if (options.method != Calibration::automatic) return options.method;
  return long_enough ? Calibration::asymptotic : Calibration::simulated;
}

void calibrate(RatioTest& test, const CalibrationOptions& options,
               const std::function<NullLaw()>& simulate) {
  if (test.calibration == Calibration::simulated) {
    simulate_pvalue(test, simulate(), options);
    return;
  }
  test.logpvalue = test.df == 0 ? 0 : chi_square_log_tail(test.statistic, test.df);
  test.pvalue = std::exp(test.logpvalue);
}

double mixture_log_tail(View weights, double statistic) {
  if (std::isinf(statistic)) return -HUGE_VAL;
  std::vector<ChiSquareMixture::Term> terms;
  for (const double weight : weights) {
    if (weight > 0) terms.push_back({weight, 1});
  }
  return terms.empty() ? 0 : ChiSquareMixture(terms).log_tail(statistic);
}

double mixture_critical_value(View weights, double level) {
  const auto [least, most] = std::minmax_element(weights.begin(), weights.end());
  const double quantile = chi_square_upper_quantile(1 - level, weights.size());
  double low = *least * quantile, high = *most * quantile;
  while (high - low > 1e-10 * high) {
    const double middle = (low + high) / 2;
    (mixture_log_tail(weights, middle) > std::log1p(-level) ? low : high) = middle;
  }
  return high;
}

double simulated_critical_value(const NullLaw& law, double level,
                                const CalibrationOptions& options) {
  const std::size_t draws = options.draws.value_or(kDefaultDraws);
  const auto rank = static_cast<std::size_t>(std::ceil(level * (draws + 1) * (1 - 1e-12)));
  require_for_simulation(rank <= draws, "level is ", level, ", which ", draws,
                         " draws cannot resolve; raise ", "draws to at least ",
                         std::ceil(level / (1 - level) - 1e-6));
  Vector statistics = draw_range(law, options.seed, 0, draws);
  std::nth_element(statistics.begin(), statistics.begin() + (rank - 1), statistics.end());
  require_for_simulation(std::isfinite(statistics[rank - 1]),
                         "the series is too short for a confidence set at ", "level ", level,
                         ": simulated data miss the convex hull too often; lower the level");
  return statistics[rank - 1];
}

}  // namespace tsdep::fdel::internal
