/// \file
/// One call that cleans two series, runs several tests of independence, and joins their p-values.
#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "tsdep/clean.hpp"
#include "tsdep/independence.hpp"
#include "tsdep/local_whittle.hpp"

namespace tsdep {

/// The options of analyze().
struct AnalyzeOptions {
  double level = 0.05;              ///< The p-value at which `finding` and `leader` are decided.
  std::string x_name = "x";         ///< The name of x, for messages.
  std::string y_name = "y";         ///< The name of y, for messages.
  Seasons seasons = {};             ///< The seasons to take out; by default they are searched for.
  std::optional<int> max_lag = {};  ///< The longest delay to look for; about n / 8 unless given.
  Given given = {};                 ///< Series to allow for.
  bool mask_missing = false;  ///< Whether NaN keeps its place in time; otherwise it is refused.
};

/// How a series was made stationary.
enum class Transform {
  none,     ///< It needed no difference and no line.
  diff,     ///< It wanders, and was differenced.
  logdiff,  ///< It wanders, and its logarithm was differenced.
  detrend,  ///< It only slopes, and a straight line was taken out.
};

/// What a check compares. All but `spectral` work on the ranks of the two series' surprises.
enum class CheckKind : std::uint8_t {
  linear,      ///< Their normal scores.
  spectral,    ///< The series themselves, by spectral_test().
  volatility,  ///< The normal scores of their sizes.
  general,     ///< Four functions of each, weighted as in ecf_test().
};

/// One test within a report.
struct Check : TestResult {
  CheckKind kind = CheckKind::linear;  ///< What it compares.
  double adjusted_pvalue = 1;          ///< The p-value after allowing for the other checks.
  double adjusted_logpvalue = 0;       ///< Its natural logarithm.
  /// The short lags, and any further ones out to the peak. This and the next three are empty for
  /// the spectral check, whose whitening smears lags.
  std::vector<int> lags;
  /// The part of the statistic at each lag; 0 beyond the short ones.
  std::vector<double> contributions;
  std::optional<int> peak_lag;  ///< Where the link is strongest; positive where y leads.
  /// The correlation there. Empty for the general check too.
  std::optional<double> peak_correlation;
};

// Stored screens hold these codes and CheckKind's, so a new one goes last.
/// Which series leads.
enum class Leader : std::uint8_t {
  none,  ///< Neither clearly does.
  x,     ///< The past of x is linked to y.
  y,     ///< The past of y is linked to x.
  both,  ///< Each is linked to the past of the other.
};

/// What analyze() found. Each array of two is for x, then y.
struct Report {
  double pvalue = 1;          ///< Of independence, allowing for every check.
  double logpvalue = 0;       ///< Its natural logarithm, which does not underflow.
  std::size_t nobs = 0;       ///< The number of rows that were used.
  std::vector<Check> checks;  ///< In the order of CheckKind; one that cannot apply is left out.
  /// The simplest kind of dependence that explains the rejections. Empty if `pvalue` is over the
  /// level.
  std::optional<CheckKind> finding;
  /// From one-sided forms of the finding's check, and never from the spectral one.
  Leader leader = Leader::none;
  /// The adjusted log p-values that x leads and that y leads, if those were tested.
  std::optional<std::array<double, 2>> lead_logpvalues;

  /// How each series was made stationary.
  std::array<Transform, 2> transforms = {Transform::none, Transform::none};
  /// The series as tested, standardised, and 0 where left out.
  std::array<std::vector<double>, 2> series;
  std::array<LocalWhittleResult, 2> memory;  ///< The memory of those.
  Warnings warnings;                         ///< Reasons to treat the result with care.

  std::array<Cleaning, 2> cleaning = {};  ///< All that was taken out of each series.
  Leader main_leader = Leader::none;      ///< The side that leads clearly more; never `both`.
  int peak_lag = 0;               ///< That of the finding's check, or else of the linear one.
  double effect = 0;              ///< The correlation of the two series' shocks at that lag.
  Interval effect_interval = {};  ///< Its 95% interval, allowing for the choice of the lag.
  std::size_t max_lag = 0;        ///< The longest delay that was looked for.
  std::vector<double> correlations = {};  ///< Those of the shocks, from `-max_lag` to `max_lag`.
};

/// Finds out whether two series of one length are related, how, and which one leads.
Report analyze(View x, View y, const AnalyzeOptions& options = {});

}  // namespace tsdep
