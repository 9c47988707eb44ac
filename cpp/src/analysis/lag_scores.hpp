// The cross-product of two streams at each lag, as a standard normal score under independence.
#pragma once

#include "analysis/stream_products.hpp"

namespace tsdep::detail {

class LagScores {
 public:
  // The arguments must outlive this object.
  LagScores(const Streams& x, const Streams& y, const StreamProducts& products, std::size_t pair);

  // The squares of the scores at the near lags, and at any one.
  void write_near_squares(double* out) const;
  double square(double product, double overlap) const;

  // At a near lag, or a far one that was kept.
  double correlation(int lag) const;

  // The score of the product at lag 0 plus a share of the sum under Bartlett's window: the shape of
  // the link that a common, slowly changing factor makes.
  double common_factor_score(const LagWindow& window) const;

 private:
  double with_heavy_tails(double t, double overlap) const;

  const Stream &x_, &y_;
  const StreamProducts& products_;
  std::size_t pair_;
  double skewness_, excess_kurtosis_;
};

}  // namespace tsdep::detail
