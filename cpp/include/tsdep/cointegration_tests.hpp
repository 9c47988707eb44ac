// Whether series are fractionally cointegrated, and in how many ways.
#pragma once

#include <optional>

#include "tsdep/core.hpp"

namespace tsdep::cointegration {

struct Options {
  int power = 1;  // 1 for series as they stand; more for the volatility of returns
  // The number of frequencies: by default floor(n^0.6) for `test`, and floor(n^0.65) for `rank`.
  std::optional<std::size_t> bandwidth = std::nullopt;
  std::vector<std::string> names = {};  // of the series in order, with y first, for messages
};

struct TestResult {
  double statistic = 0;  // standard normal under the null, and large under cointegration
  double pvalue = 1;
  double logpvalue = 0;
  double memory_shared = 0;    // of the sum of the series, scaled alike
  double memory_residual = 0;  // of their difference
  std::size_t bandwidth = 0;
  std::size_t nobs = 0;
  Warnings warnings;
};

// The null hypothesis is that no combination of y and x has less memory than they have. For a power
// over 1 it is that no combination of these returns has less memory in its volatility.
TestResult test(View y, View x, const Options& options = {});
TestResult test(View y, const std::vector<View>& x, const Options& options = {});

struct RankResult {
  std::size_t rank = 0;             // the number of eigenvalues under the threshold
  std::vector<double> eigenvalues;  // of the powers' low-frequency correlations, largest first
  double threshold = 0;             // bandwidth^-0.3
  Matrix vectors;                   // a row of weights on the standardised powers for each relation
  std::vector<double> memory;       // of each series' power
  double pvalue = 1;                // of `test`, for the tightest relation
  double logpvalue = 0;
  std::size_t bandwidth = 0;
  std::size_t memory_bandwidth = 0;
  std::size_t nobs = 0;
  Warnings warnings;
};

// Robinson and Yajima's (2002) estimate of the number of cointegrating relations.
RankResult rank(const std::vector<View>& series, const Options& options = {});

}  // namespace tsdep::cointegration
