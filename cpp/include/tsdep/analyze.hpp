// One call that cleans two series, runs several tests of independence, and joins their p-values.
#pragma once

#include <array>
#include <optional>

#include "tsdep/clean.hpp"
#include "tsdep/independence.hpp"
#include "tsdep/local_whittle.hpp"

namespace tsdep {

struct AnalyzeOptions {
  double level = 0.05;       // at which `finding` and `leader` are decided
  std::string x_name = "x";  // for messages
  std::string y_name = "y";
  Seasons seasons = {};
  std::optional<int> max_lag = {};  // the longest delay that is looked for; n / 8 unless given
  Given given = {};
  bool mask_missing = false;  // NaN keeps its place in time; otherwise it is refused
};

// How a series was made stationary. One that wanders gets logdiff or diff. One that only slopes has
// a straight line taken out.
enum class Transform { none, diff, logdiff, detrend };

// All but `spectral` work on functions of the ranks of the two series' surprises.
enum class CheckKind {
  linear,      // their normal scores
  spectral,    // spectral_test, on the series
  volatility,  // the normal scores of their sizes
  general,     // four functions of each, weighted as in ecf_test
};

// One test within a report.
struct Check : TestResult {
  CheckKind kind = CheckKind::linear;
  double adjusted_pvalue = 1;  // allows for the other checks
  double adjusted_logpvalue = 0;
  // As in LagTestResult, but a peak beyond the short lags has a contribution of 0. Empty for the
  // spectral check, whose whitening smears lags.
  std::vector<int> lags;
  std::vector<double> contributions;
  std::optional<int> peak_lag;
  std::optional<double> peak_correlation;
};

enum class Leader { none, x, y, both };

struct Report {
  double pvalue = 1;  // of independence, allowing for every check
  double logpvalue = 0;
  std::size_t nobs = 0;
  std::vector<Check> checks;  // in the order of CheckKind; one that cannot apply is left out
  // The simplest kind of dependence that explains the rejections. Empty if pvalue > level.
  std::optional<CheckKind> finding;
  // From one-sided forms of the finding's check, and never from the spectral one.
  Leader leader = Leader::none;
  std::optional<std::array<double, 2>> lead_logpvalues;  // that x leads, and that y leads

  std::array<Transform, 2> transforms = {Transform::none, Transform::none};
  std::array<std::vector<double>, 2> series;  // as tested, standardised, and 0 where left out
  std::array<LocalWhittleResult, 2> memory;   // of those
  Warnings warnings;

  std::array<Cleaning, 2> cleaning = {};
  Leader main_leader = Leader::none;  // the side that leads clearly more; never `both`
  int peak_lag = 0;                   // of the finding's check, or else of the linear one
  double effect = 0;                  // the correlation of the two series' shocks at that lag
  Interval effect_interval = {};      // at 95%, allowing for the choice of the lag
  std::size_t max_lag = 0;
  std::vector<double> correlations = {};  // of the shocks, at the lags -max_lag..max_lag
};

Report analyze(View x, View y, const AnalyzeOptions& options = {});

}  // namespace tsdep
