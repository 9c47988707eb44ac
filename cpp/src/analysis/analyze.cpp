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

std::optional<TestResult> spectral_check(const Side& x, const Side& y, std::optional<int> max_lag,
                                         Report& report) {
  if (!takes_spectral_check(x, y)) return std::nullopt;
  SpectralTestOptions options = spectral_options(max_lag, report.series[0].size());
  options.x_name = x.name;
  options.y_name = y.name;
  const SpectralTestResult result = spectral_test(report.series[0], report.series[1], options);
  pass_on(result.warnings, report.warnings);
  return static_cast<const TestResult&>(result);
}

// The long transforms that follow can then have this memory.
void release_unscanned(Streams& streams) {
  streams.features[kShock].spectrum = Values();
  for (const Feature feature : {kOddShape, kEvenShape}) {
    streams.features[feature].values = Values();
    streams.features[feature].spectrum = Values();
  }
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
  std::array<CleanedSide, 2> cleaned;
  const auto prepare_side = [&](std::size_t side) {
    cleaned[side] = CleanedSide(side == 0 ? x : y, side == 0 ? options.x_name : options.y_name,
                                cleaning_in(options), drivers);
  };
  parallel_for(2, prepare_side, x.size() >= kShortestParallel);
  const Side &x_side = cleaned[0].side, &y_side = cleaned[1].side;

  Report report;
  const std::size_t first = first_tested_row(x_side, y_side);
  report.nobs = tested_count(x_side, y_side);
  for (int side = 0; side < 2; ++side) {
    CleanedSide& one = cleaned[side];
    report.cleaning[side] = one.cleaning;
    report.transforms[side] = one.transform();
    report.memory[side] = one.memory;
    one.series.erase(one.series.begin(), one.series.begin() + first);
    report.series[side] = std::move(one.series);
    report.warnings.insert(report.warnings.end(), one.warnings.begin(), one.warnings.end());
  }
  if (report.nobs < kSmallSample) {
    report.warnings.push_back(
        {WarningKind::data,
         text("with only ", report.nobs, " observations, none but a strong link can be found.")});
  }

  const LagRange range(checked_count(x_side, y_side), x.size(), options.max_lag);
  const LagShares shares(range.max_lag);
  const LagWindow window(range.bandwidth, x.size());
  StreamProducts products = multiply_unscanned(x_side.streams, y_side.streams, range);
  for (CleanedSide& one : cleaned) release_unscanned(one.side.streams);
  report.correlations = multiply_scanned(x_side.streams, y_side.streams, range, shares, products);
  const ResidualChecks residual(x_side, y_side, products, range, shares, window);
  if (!residual.applies(CheckKind::volatility)) {
    report.warnings.push_back({WarningKind::data,
                               "volatility was not tested, as the size of one series' moves is "
                               "constant or follows a fixed pattern."});
  }
  const std::optional<TestResult> spectral =
      spectral_check(x_side, y_side, options.max_lag, report);
  const std::optional<Peak> peak = conclude(residual, spectral, options.level, report);
  for (Check& check : report.checks) extend_to_peak(check);

  const Effect effect(x_side.streams, y_side.streams, report.peak_lag);
  report.effect = effect.correlation;
  report.effect_interval =
      effect.interval(products.bartlett_factors[pair_of(kShock, kShock)], peak);
  return report;
}

}  // namespace tsdep
