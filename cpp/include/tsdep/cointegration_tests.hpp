/// \file
/// Whether series are fractionally cointegrated, and in how many ways.
#pragma once

#include <optional>

#include "tsdep/core.hpp"

namespace tsdep::cointegration {

/// The options of test() and rank().
struct Options {
  int power = 1;  ///< 1 for series as they stand; up to 20 for the volatility of returns.
  /// The number of frequencies: by default `floor(n^0.6)` for test(), and `floor(n^0.65)` for
  /// rank().
  std::optional<std::size_t> bandwidth = std::nullopt;
  std::vector<std::string> names = {};  ///< Of the series in order, with y first, for messages.
};

/// The result of test().
struct TestResult {
  double statistic = 0;        ///< Standard normal under the null, and large under cointegration.
  double pvalue = 1;           ///< One-sided.
  double logpvalue = 0;        ///< Its natural logarithm, which does not underflow.
  double memory_shared = 0;    ///< The memory of the sum of the series, scaled alike.
  double memory_residual = 0;  ///< That of their difference.
  std::size_t bandwidth = 0;   ///< The number of frequencies that was used.
  std::size_t nobs = 0;        ///< The number of rows that were used.
  Warnings warnings;           ///< Reasons to treat the result with care.
};

/// Tests that no combination of y and x has less memory than they have. For a power over 1, the
/// null hypothesis is that no combination of these returns has less memory in its volatility.
TestResult test(View y, View x, const Options& options = {});

/// The same for up to 50 regressors.
TestResult test(View y, const std::vector<View>& x, const Options& options = {});

/// The result of rank().
struct RankResult {
  std::size_t rank = 0;             ///< The number of eigenvalues under the threshold.
  std::vector<double> eigenvalues;  ///< Of the powers' low-frequency correlations, largest first.
  double threshold = 0;             ///< `bandwidth^-0.3`.
  Matrix vectors;              ///< A row of weights on the standardised powers for each relation.
  std::vector<double> memory;  ///< Of each series' power.
  double pvalue = 1;           ///< Of test(), for the tightest relation.
  double logpvalue = 0;        ///< Its natural logarithm, which does not underflow.
  std::size_t bandwidth = 0;   ///< The number of frequencies behind the correlations.
  std::size_t memory_bandwidth = 0;  ///< The number behind the memories.
  std::size_t nobs = 0;              ///< The number of rows that were used.
  Warnings warnings;                 ///< Reasons to treat the result with care.
};

/// Counts the cointegrating relations among 2 to 51 series, as Robinson and Yajima (2002) do.
RankResult rank(const std::vector<View>& series, const Options& options = {});

}  // namespace tsdep::cointegration
