/// \file
/// Narrow-band least squares of `y^p` on `x^p` (Gonçalves da Silva and Robinson, 2007).
#pragma once

#include <optional>

#include "tsdep/cointegration_tests.hpp"
#include "tsdep/core.hpp"

namespace tsdep {

/// The highest power p.
inline constexpr int kMaxPower = 20;

/// The most regressors.
inline constexpr std::size_t kMaxRegressors = 50;

/// The estimate of theta, with F the cross-periodogram summed over the band.
enum class NblsMethod {
  nbls,  ///< `Re F(x^p, y^p) / F(x^p, x^p)`.
  /// `Re F(y^2, xy) / Re F(x^2, xy)`. It takes one regressor and power 2, and needs the errors of x
  /// and y to be uncorrelated.
  instrumented,
  /// Nielsen and Frederiksen's (2011) fully modified estimate, which takes out the bias that the
  /// frequencies above the band reveal.
  modified,
};

/// The options of nbls().
struct NblsOptions {
  int power = 1;  ///< p: 1 for series that are cointegrated as they stand, and 2 for returns.
  /// The number m of frequencies: by default `floor(sqrt n)`, or `floor(n^0.4)` if modified.
  std::optional<std::size_t> bandwidth;
  NblsMethod method = NblsMethod::nbls;  ///< The estimate to use.
  /// For the local Whittle estimates: by default `floor(n^0.65)`, or `floor(n^0.6)` if modified.
  std::optional<std::size_t> memory_bandwidth;
  std::vector<std::string> names;  ///< Of y, then of each regressor, for messages.
};

/// What a result holds once, however many regressors there are.
struct NblsFit {
  std::size_t bandwidth = 0;         ///< The number of frequencies that was used.
  std::vector<double> residuals;     ///< `(y^p - theta x^p) / residual_scale^p`.
  double residual_scale = 1;         ///< 1, unless `y^p` is beyond the range of doubles.
  double memory_y = 0;               ///< The local Whittle estimate for `y^p`.
  double memory_residuals = 0;       ///< That for the residuals; NaN for an exact fit.
  double memory_standard_error = 0;  ///< Of each estimate of memory.
  std::size_t memory_bandwidth = 0;  ///< The number of frequencies behind them.
  /// Whether `y^p` and every `x^p` exceed the residuals' memory by the standard error of a
  /// difference.
  bool has_memory_gap = false;
  std::size_t nobs = 0;                           ///< The number of rows that were used.
  Warnings warnings;                              ///< Reasons to treat the result with care.
  std::optional<cointegration::TestResult> test;  ///< Of no cointegration; empty for an exact fit.
};

/// The result of nbls(). There is no standard error: the estimate has no known limit law, and its
/// bias is as large as its spread.
template <class PerRegressor, class Path>
struct BasicNblsResult : NblsFit {
  PerRegressor theta{};  ///< The slope, which estimates `beta^p`.
  /// The real p-th root of theta. For even p it has the sign of the slope of y on x, and is NaN if
  /// theta is negative.
  PerRegressor beta{};
  PerRegressor ols{};       ///< The least-squares slope of `y^p` on `x^p`, with an intercept.
  PerRegressor memory_x{};  ///< The local Whittle estimate for `x^p`.
  /// theta at each m from 1 to n / 2, never modified; NaN where so narrow a band does not determine
  /// it.
  Path path;
};

/// The result for one regressor.
using NblsResult = BasicNblsResult<double, std::vector<double>>;

/// The result for several. Its path has a row for each m.
using MultipleNblsResult = BasicNblsResult<std::vector<double>, Matrix>;

/// Regresses `y^p` on `x^p` over the lowest frequencies.
NblsResult nbls(View y, View x, const NblsOptions& options = {});

/// The same for several regressors.
MultipleNblsResult nbls(View y, const std::vector<View>& x, const NblsOptions& options = {});

}  // namespace tsdep
