// One call that checks two series, runs several tests of independence, and joins their p-values.
#pragma once

#include <array>
#include <optional>

#include "tsdep/independence.hpp"
#include "tsdep/local_whittle.hpp"

namespace tsdep {

struct AnalyzeOptions {
  double level = 0.05;       // at which `finding` and `leader` are decided
  std::string x_name = "x";  // for messages
  std::string y_name = "y";
};

// What was done to a series first. One that wanders gets logdiff if it is positive, else diff. One
// that only slopes has a straight line taken out.
enum class Transform { none, diff, logdiff, detrend };

// All but `spectral` work on the normal scores of autoregressive residuals.
enum class CheckKind {
  linear,      // hong_test, on residuals divided by their recent size
  spectral,    // spectral_test
  volatility,  // hong_test, on the sizes of the residuals
  general,     // ecf_test, on residuals divided by their recent size
};

// One test within a report.
struct Check : TestResult {
  CheckKind kind = CheckKind::linear;
  double adjusted_pvalue = 1;  // allows for the other checks
  double adjusted_logpvalue = 0;
  // As in LagTestResult. Empty for the spectral check, whose whitening smears lags.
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
  std::array<std::vector<double>, 2> series;  // as tested, standardised
  std::array<LocalWhittleResult, 2> memory;   // of those
  Warnings warnings;
};

Report analyze(View x, View y, const AnalyzeOptions& options = {});

}  // namespace tsdep
