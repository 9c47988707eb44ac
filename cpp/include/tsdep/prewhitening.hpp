/// \file
/// Filters that remove a series' own linear dependence before it is compared with another.
#pragma once

#include "tsdep/model.hpp"

namespace tsdep {

/// The filters to fit. By default they are autoregressions whose orders BIC chooses.
struct Prewhitening {
  /// The kinds of filter.
  enum class Kind {
    none,    ///< The series as they are.
    ar,      ///< A least-squares autoregression with an intercept.
    arfima,  ///< A fractional difference by the Whittle estimate of d, and then the same.
  };

  Kind kind = Kind::ar;  ///< The kind for both series.
  /// The autoregressive order for x. With both orders automatic all n residuals are kept. Otherwise
  /// both series lose as many values as the larger order.
  int x_order = kAutoOrder;
  int y_order = kAutoOrder;  ///< The order for y.

  /// No filter, as for residuals of your own.
  static Prewhitening none() { return {Kind::none}; }
  /// Autoregressions of these orders.
  static Prewhitening ar(int x_order, int y_order) { return {Kind::ar, x_order, y_order}; }
  /// The filter for long memory.
  static Prewhitening arfima() { return {Kind::arfima}; }
};

/// The filter that was fitted to one series.
struct Filter {
  int order = 0;  ///< Of the autoregression.
  double d = 0;   ///< Of the fractional difference; 0 without one.
};

}  // namespace tsdep
