// The form that every statistic shares: a weighted sum, over lags, of squared cross-products.
#pragma once

#include "numerics/cross_products.hpp"
#include "tsdep/independence.hpp"

namespace tsdep::detail {

// The square at a lag is, for two single features, n times their squared correlation. For several
// features it is the sum of that over their pairs.
struct LagSum {
  // Lags up to `last` on the sides that the direction asks for, with weight 1.
  static LagSum flat(std::size_t n, std::size_t last, Direction direction);
  // The weights K(j / M)^2, with the bandwidth M = floor(3 n^0.2) unless it is given.
  static LagSum kernel_weighted(std::size_t n, const HongTestOptions& options);

  int lag(std::size_t index) const { return first_lag + static_cast<int>(index); }
  std::size_t overlap(std::size_t index) const { return n - std::abs(lag(index)); }

  // The sum of the squares of the triangle 1 - |k| / (span + 1).
  double window_power() const { return 1 + span * (2.0 * span + 1) / (3.0 * (span + 1)); }

  // Turns the cross-products at the lags -max_lag..max_lag into the square at each weighted lag.
  void to_squares(const double* products, double* squares) const;

  // The paper's statistic. `trace` and `square_trace` are the sum of the products of the two
  // series' feature variances, and of their squares: C and D in Hong (2000).
  double statistic(double sum, double trace, double square_trace) const;

  // Writes each lag's share of the statistic, from first_lag on, and returns the lag with the
  // largest. `products` is needed only with a span.
  int contributions(const double* squares, const double* products, double trace,
                    double square_trace, double* out) const;
  std::size_t contribution_count() const { return weights.size() + span; }

  std::size_t n = 0;     // residuals in each series
  double bandwidth = 0;  // as the result reports it
  Ends ends = Ends::zero;
  // Whether each lag's product is centred on its overlap, and its square divided by the overlap's
  // length and not by n.
  bool centred = false;
  std::size_t max_lag = 0;
  std::size_t span = 0;  // the square at lag j is of the sum over the lags j .. j + span
  int first_lag = 0;
  std::vector<double> weights;
  // The weights for circular shifts, where every lag has n pairs. Empty if they are the same.
  std::vector<double> circular_weights;

  // The statistic is (sum - centre * C) / (spread * sqrt(D)).
  double centre = 0;
  double spread = 1;
  std::vector<double> lag_centres;  // each square's part of the centre, before its weight; or empty
};

// The given max_lag, checked, or else floor(3 n^0.2).
std::size_t choose_max_lag(std::optional<int> given, std::size_t n);

}  // namespace tsdep::detail
