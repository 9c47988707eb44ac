// The cross-product of two streams at each lag, as a standard normal score under independence.
#pragma once

#include "series/streams.hpp"

namespace tsdep::detail {

// What the cross-product of two white streams would have as its variance, at -max_lag..max_lag: the
// number of rows that both have, weighted by their activity.
class Overlaps {
 public:
  Overlaps(const Streams& x, const Streams& y, std::size_t max_lag);
  double at(int lag) const { return values_[max_lag_ + lag]; }

 private:
  std::size_t max_lag_;
  Values values_;
};

// The rows that count in both.
std::size_t shared_count(const Streams& x, const Streams& y);

class LagScores {
 public:
  // The overlaps must reach max_lag. The arguments must outlive this object.
  LagScores(const Stream& x, const Stream& y, const Overlaps& overlaps, std::size_t max_lag);

  // The square of the score, and a bound on it that costs less.
  double square(int lag) const;
  double square_bound(int lag) const;
  double correlation(int lag) const;

  // The score of the product at lag 0 plus a share of the sum under Bartlett's window: the shape of
  // the link that a common, slowly changing factor makes.
  double common_factor_score(std::size_t bandwidth) const;

  // The sum over all lags of the products of the two streams' autocorrelations.
  double bartlett_factor() const { return bartlett_factor_; }

 private:
  double with_heavy_tails(double t, double overlap) const;

  const Stream &x_, &y_;
  const Overlaps& overlaps_;
  std::size_t max_lag_;
  Values products_;
  double bartlett_factor_, skewness_, excess_kurtosis_;
};

}  // namespace tsdep::detail
