// The linear, volatility and general checks. Each joins a kernel-weighted sum over the short lags
// with a weighted Bonferroni test of single lags out to the longest.
#pragma once

#include "analysis/lag_scores.hpp"
#include "numerics/buffer.hpp"

namespace tsdep::detail {

// The lag whose p-value is smallest for its weight.
struct Peak {
  int lag = 0;
  double square = 0;     // of its score
  double weight = 1;     // its share of the level
  double runner_up = 0;  // the square below which another lag would have been chosen
};

struct LagEvidence {
  Check check;
  Peak peak;
  double root_sum = 0;  // of the squares at the short lags, or at the peak if that is larger
};

class ResidualChecks {
 public:
  // The products and the shares must reach as far as the range. All must outlive this object.
  ResidualChecks(const Side& x, const Side& y, const StreamProducts& products,
                 const LagRange& range, const LagShares& shares, const LagWindow& window);

  std::size_t max_lag() const { return range_.max_lag; }
  bool applies(CheckKind kind) const;
  LagEvidence run(CheckKind kind, Direction direction = Direction::both) const;

 private:
  struct Part {
    std::size_t pair;  // of features
    double weight;
    bool scanned;  // whether its single lags are tested
  };

  template <class Visit>
  void for_each_part(CheckKind kind, const Visit& visit) const;
  LagScores scores(std::size_t pair) const { return {x_.streams, y_.streams, products_, pair}; }
  // From lag 0, in both directions.
  const double* squares(std::size_t pair) const {
    return squares_.data() + pair * products_.width() + products_.reach;
  }
  Peak find_peak(CheckKind kind, Direction direction) const;

  const Side &x_, &y_;
  const StreamProducts& products_;
  LagRange range_;
  const LagShares& shares_;
  const LagWindow& window_;
  Buffer squares_;  // of the scores at the near lags, for each pair of features
};

}  // namespace tsdep::detail
