// The sample cross-correlation function.
#pragma once

#include <array>
#include <optional>

#include "tsdep/clean.hpp"
#include "tsdep/prewhitening.hpp"

namespace tsdep {

struct CrossCorrelationOptions {
  std::optional<int> max_lag;  // floor(10 log10 n) unless given
  Prewhitening prewhiten = Prewhitening::none();
  std::string x_name = "x";
  std::string y_name = "y";
  // As in PairOptions.
  bool clean = false;
  Seasons seasons = {};
  Given given = {};
  bool mask_missing = false;
};

struct CrossCorrelation {
  std::vector<int> lags;
  std::vector<double> values;  // sum_t x[t + lag] y[t] / n, of the standardised series
  // Of independent series, 95% of the values lie within -+band, provided that one of them is white.
  double band = 0;
  // The same for any two stationary series, by Bartlett's formula.
  double adjusted_band = 0;
  int peak_lag = 0;  // of the largest absolute value
  std::size_t nobs = 0;
  Filter x_filter;
  Filter y_filter;
  Warnings warnings;
  // A band for each lag, which holds under any pattern of variance if one series is uncorrelated
  // (Dalla, Giraitis and Phillips).
  std::vector<double> robust_band;
  std::array<Cleaning, 2> cleaning = {};
};

CrossCorrelation cross_correlation(View x, View y, const CrossCorrelationOptions& options = {});

}  // namespace tsdep
