/// \file
/// The sample cross-correlation function.
#pragma once

#include <array>
#include <optional>

#include "tsdep/clean.hpp"
#include "tsdep/prewhitening.hpp"

namespace tsdep {

/// The options of cross_correlation().
struct CrossCorrelationOptions {
  std::optional<int> max_lag;  ///< The longest lag; `floor(10 log10 n)` unless given.
  Prewhitening prewhiten = Prewhitening::none();  ///< The filter for each series; none by default.
  std::string x_name = "x";                       ///< The name of x, for messages.
  std::string y_name = "y";                       ///< The name of y, for messages.
  bool clean = false;    ///< Whether to take the series' shocks, as tsdep::clean() gives them.
  Seasons seasons = {};  ///< The seasons to take out, with `clean`.
  Given given = {};      ///< Series to allow for. They bring all of the cleaning but the seasons.
  bool mask_missing = false;  ///< Whether NaN keeps its place in time; otherwise it is refused.
};

/// The result of cross_correlation().
struct CrossCorrelation {
  std::vector<int> lags;       ///< From `-max_lag` to `max_lag`. At a positive lag y leads.
  std::vector<double> values;  ///< `sum_t x[t + lag] y[t] / n`, of the standardised series.
  /// The half-width that holds 95% of the values of independent series, if one of them is white.
  double band = 0;
  double adjusted_band = 0;  ///< The same for any two stationary series, by Bartlett's formula.
  int peak_lag = 0;          ///< The lag of the largest absolute value.
  std::size_t nobs = 0;      ///< The number of rows that were used.
  Filter x_filter;           ///< What prewhitened x.
  Filter y_filter;           ///< What prewhitened y.
  Warnings warnings;         ///< Reasons to treat the result with care.
  /// A half-width for each lag, which holds under any pattern of variance if one series is
  /// uncorrelated (Dalla, Giraitis and Phillips).
  std::vector<double> robust_band;
  std::array<Cleaning, 2> cleaning = {};  ///< What was taken out of x and of y.
};

/// The correlation of two series of one length at each lag, with bands for what chance gives.
CrossCorrelation cross_correlation(View x, View y, const CrossCorrelationOptions& options = {});

}  // namespace tsdep
