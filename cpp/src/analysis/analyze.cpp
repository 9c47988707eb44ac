#include "tsdep/analyze.hpp"

#include <algorithm>

#include "analysis/conclusion.hpp"
#include "analysis/effect.hpp"
#include "numerics/parallel.hpp"
#include "series/checks.hpp"

namespace tsdep {
namespace {

using namespace detail;

constexpr std::size_t kSmallSample = 50;
// Below this a second thread takes longer to wake than a series takes to clean.
constexpr std::size_t kShortestParallel = 512;

// Stationarity has been dealt with, and the test would advise on series that the user never saw.
void pass_on(const Warnings& from, Warnings& to) {
  for (const Warning& warning : from) {
    if (warning.kind == WarningKind::convergence) to.push_back(warning);
  }
}

std::optional<TestResult> spectral_check(const std::array<Side, 2>& sides,
                                         std::optional<int> max_lag, Report& report) {
  if (!takes_spectral_check(sides[0], sides[1])) return std::nullopt;
  SpectralTestOptions options = spectral_options(max_lag, report.series[0].size());
  options.x_name = sides[0].name;
  options.y_name = sides[1].name;
  const SpectralTestResult result = spectral_test(report.series[0], report.series[1], options);
  pass_on(result.warnings, report.warnings);
  return static_cast<const TestResult&>(result);
}

// A peak beyond the short lags adds nothing to the sum, but has its place among the lags.
void extend_to_peak(Check& check) {
  if (!check.peak_lag) return;
  const int last = std::max(check.lags.back(), std::abs(*check.peak_lag));
  const std::size_t added = last - check.lags.back();
  check.contributions.insert(check.contributions.begin(), added, 0.0);
  check.contributions.insert(check.contributions.end(), added, 0.0);
  check.lags.clear();
  for (int lag = -last; lag <= last; ++lag) check.lags.push_back(lag);
}

}  // namespace

Report analyze(View x, View y, const AnalyzeOptions& options) {
  require_valid_level(options.level);
  require_same_length(x, y, options.x_name, options.y_name);
  const Drivers drivers =
      prepare_drivers(options.given, options.seasons, options.mask_missing, x.size());
  std::array<Side, 2> sides;
  const auto prepare_side = [&](std::size_t side) {
    sides[side] = side == 0 ? Side(x, options.x_name, options, drivers)
                            : Side(y, options.y_name, options, drivers);
  };
  parallel_for(2, prepare_side, x.size() >= kShortestParallel);

  Report report;
  const std::size_t first = first_tested_row(sides[0], sides[1]);
  report.nobs = tested_count(sides[0], sides[1]);
  for (int side = 0; side < 2; ++side) {
    const Side& one = sides[side];
    report.cleaning[side] = one.cleaning;
    report.transforms[side] = one.transform();
    report.memory[side] = one.memory;
    report.series[side].assign(one.series.begin() + first, one.series.end());
    report.warnings.insert(report.warnings.end(), one.warnings.begin(), one.warnings.end());
  }
  if (report.nobs < kSmallSample) {
    report.warnings.push_back(
        {WarningKind::data,
         text("with only ", report.nobs, " observations, none but a strong link can be found.")});
  }

  ResidualChecks residual(sides[0], sides[1], options.max_lag);
  if (!residual.applies(CheckKind::volatility)) {
    report.warnings.push_back({WarningKind::data,
                               "volatility was not tested, as the size of one series' moves is "
                               "constant or follows a fixed pattern."});
  }
  const std::optional<TestResult> spectral = spectral_check(sides, options.max_lag, report);
  const std::optional<Peak> peak = conclude(residual, spectral, options.level, report);
  for (Check& check : report.checks) extend_to_peak(check);

  const LagScores& shocks = residual.scores(kShock, kShock);
  const Effect effect(sides[0].streams, sides[1].streams, report.peak_lag);
  report.effect = effect.correlation;
  report.effect_interval = effect.interval(shocks.bartlett_factor(), peak);
  const int last = static_cast<int>(report.max_lag);
  for (int lag = -last; lag <= last; ++lag) report.correlations.push_back(shocks.correlation(lag));
  return report;
}

}  // namespace tsdep
