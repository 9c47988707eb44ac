#include <numeric>

#include "independence/calibrate.hpp"
#include "independence/lag_energies.hpp"
#include "numerics/parallel.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/series.hpp"

namespace tsdep {
namespace {

using namespace detail;

// Below this a second thread takes longer to wake than a series takes to prepare.
constexpr std::size_t kShortestParallel = 4096;

std::size_t checked_length(View x, View y, const PairOptions& options) {
  require_same_length(x, y, options.x_name, options.y_name);
  require_length(x, options.x_name);
  return x.size();
}

struct Comparison {
  Comparison(View x, View y, const TestOptions& options, TestResult& result,
             std::array<std::optional<WhittleResult>*, 2> fits = {})
      : design(options, checked_length(x, y, pair_options(options))) {
    const PairOptions& names = pair_options(options);
    const auto prepare_side = [&](std::size_t side) {
      sides[side] = prepare(options, design, side == 0 ? x : y, static_cast<int>(side),
                            side == 0 ? names.x_name : names.y_name, fits[side]);
    };
    parallel_for(2, prepare_side, x.size() >= kShortestParallel && !calls_user_code(options));
    lags = lag_energies(design, sides[0], sides[1]);
    const double sum = dot(design.weights.data(), lags.energies.data(), design.weights.size());
    const Verdict verdict = calibrate(design, sides[0], sides[1], sum);

    result.statistic = verdict.statistic;
    result.pvalue = verdict.pvalue;
    result.logpvalue = verdict.log_pvalue;
    result.calibration = verdict.calibration;
    result.nobs = design.n;
    result.bandwidth = design.bandwidth;
    for (const Prepared& side : sides) {
      result.warnings.insert(result.warnings.end(), side.warnings.begin(), side.warnings.end());
    }
  }

  Design design;
  std::array<Prepared, 2> sides;
  LagEnergies lags;
};

LagTestResult lag_test(View x, View y, const TestOptions& options) {
  LagTestResult result;
  const Comparison comparison(x, y, options, result);
  const auto& [design, sides, lags] = comparison;
  const Traits &a = sides[0].traits, &b = sides[1].traits;
  result.contributions.resize(design.contribution_count());
  result.peak_lag =
      design.contributions(lags.energies.data(), lags.products.data(), a.trace * b.trace,
                           a.square_trace * b.square_trace, result.contributions.data());
  result.lags.resize(result.contributions.size());
  std::iota(result.lags.begin(), result.lags.end(), design.first_lag);
  if (!lags.products.empty()) {
    result.peak_correlation = lags.products[design.reach + result.peak_lag] / design.n;
  }
  result.x_filter = sides[0].filter;
  result.y_filter = sides[1].filter;
  result.ranks = {sides[0].features.rank(), sides[1].features.rank()};
  return result;
}

}  // namespace

SpectralTestResult spectral_test(View x, View y, const SpectralTestOptions& options) {
  SpectralTestResult result;
  const Comparison comparison(x, y, options, result, {&result.x_fit, &result.y_fit});
  return result;
}

LagTestResult ecf_test(View x, View y, const EcfTestOptions& options) {
  return lag_test(x, y, options);
}

LagTestResult hong_test(View x, View y, const HongTestOptions& options) {
  return lag_test(x, y, options);
}

LagTestResult haugh_test(View x, View y, const HaughTestOptions& options) {
  return lag_test(x, y, options);
}

LagTestResult koch_yang_test(View x, View y, const KochYangTestOptions& options) {
  return lag_test(x, y, options);
}

}  // namespace tsdep
