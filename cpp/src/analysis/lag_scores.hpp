// The cross-product of two streams at each lag, as a standard normal score under independence.
#pragma once

#include "analysis/stream_products.hpp"

namespace tsdep::detail {

class LagScores {
 public:
  // The arguments must outlive this object.
  LagScores(const Stream& x, const Stream& y, const LagProducts& products, const Values& overlaps);

  // The squares of the scores at the near lags, and at a far one.
  void write_near_squares(double* out) const;
  double square(const FarLag& lag) const;

  // At a near lag, or a far one that was kept.
  double correlation(int lag) const;

  // The score of the product at lag 0 plus a share of the sum under Bartlett's window: the shape of
  // the link that a common, slowly changing factor makes.
  double common_factor_score(const LagWindow& window) const;

 private:
  double with_heavy_tails(double t, double overlap) const;

  const Stream &x_, &y_;
  const LagProducts& products_;
  const Values& overlaps_;
  double skewness_, excess_kurtosis_;
};

}  // namespace tsdep::detail
