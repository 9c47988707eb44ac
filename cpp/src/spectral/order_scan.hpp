// Every autoregressive order at every d on a grid, in one pass: the starting points of a fit.
#pragma once

#include "spectral/whittle_objective.hpp"

namespace tsdep::detail {

// A local minimum in d of the objective at one order.
struct ScanMinimum {
  int order = 0;
  double value = 0;  // approximate
  double d = 0;
};

// The data enter an ARFIMA(p, d, 0) objective only through the autocovariances of the fractional
// difference, so Levinson's recursion gives all orders at once.
class OrderScan {
 public:
  // Without `fractional` the grid is d = 0 alone.
  OrderScan(const WhittleData& data, Objective objective, bool fractional, int last_order);

  // Those at the orders first_order .. last_order.
  std::vector<ScanMinimum> minima(int first_order) const;

  // The partial autocorrelations up to `order` at this d, interpolated.
  std::vector<double> partials(int order, double d) const;

 private:
  void add_autocovariances(const WhittleData& data, Matrix& out) const;
  void recurse(const Matrix& autocovariances, std::size_t first, double ordinate_share);

  std::size_t count_;  // of grid points
  double first_d_, step_;
  Matrix values_, partials_;  // a row for each order, a column for each d
};

}  // namespace tsdep::detail
