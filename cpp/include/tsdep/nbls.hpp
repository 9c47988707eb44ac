// Narrow-band least squares of y^p on x^p (Gonçalves da Silva and Robinson, 2007).
#pragma once

#include <optional>

#include "tsdep/cointegration_tests.hpp"
#include "tsdep/core.hpp"

namespace tsdep {

inline constexpr int kMaxPower = 20;
inline constexpr std::size_t kMaxRegressors = 50;

// With F the cross-periodogram summed over the band, `nbls` is Re F(x^p, y^p) / F(x^p, x^p).
// `instrumented` is Re F(y^2, xy) / Re F(x^2, xy): it takes one regressor and power 2, and needs
// the errors of x and y to be uncorrelated. `modified` is Nielsen and Frederiksen's (2011) fully
// modified estimate, which takes out the bias that the frequencies above the band reveal.
enum class NblsMethod { nbls, instrumented, modified };

struct NblsOptions {
  int power = 1;
  // The number m of frequencies: by default floor(sqrt n), or floor(n^0.4) if modified.
  std::optional<std::size_t> bandwidth;
  NblsMethod method = NblsMethod::nbls;
  // For the local Whittle estimates: by default floor(n^0.65), or floor(n^0.6) if modified.
  std::optional<std::size_t> memory_bandwidth;
  std::vector<std::string> names;  // of y, then of each regressor, for messages
};

// What a result holds once, however many regressors there are.
struct NblsFit {
  std::size_t bandwidth = 0;
  // (y^p - theta x^p) / residual_scale^p. The scale is 1 unless y^p is beyond the range of doubles.
  std::vector<double> residuals;
  double residual_scale = 1;
  double memory_y = 0;          // the local Whittle estimate for y^p
  double memory_residuals = 0;  // NaN for an exact fit
  double memory_standard_error = 0;
  std::size_t memory_bandwidth = 0;
  // Whether y^p and every x^p exceed the residuals' memory by the standard error of a difference.
  bool has_memory_gap = false;
  std::size_t nobs = 0;
  Warnings warnings;
  std::optional<cointegration::TestResult> test;  // of no cointegration; empty for an exact fit
};

// There is no standard error: the estimate has no known limit law, and its bias is as large as its
// spread.
template <class PerRegressor, class Path>
struct BasicNblsResult : NblsFit {
  PerRegressor theta{};
  // The real p-th root of theta. For even p it has the sign of the slope of y on x, and is NaN if
  // theta is negative.
  PerRegressor beta{};
  PerRegressor ols{};  // the least-squares slope of y^p on x^p, with an intercept
  PerRegressor memory_x{};
  // theta at m = 1..n/2, never modified; NaN where so narrow a band does not determine it.
  Path path;
};

using NblsResult = BasicNblsResult<double, std::vector<double>>;
using MultipleNblsResult = BasicNblsResult<std::vector<double>, Matrix>;  // a row for each m

NblsResult nbls(View y, View x, const NblsOptions& options = {});
MultipleNblsResult nbls(View y, const std::vector<View>& x, const NblsOptions& options = {});

}  // namespace tsdep
