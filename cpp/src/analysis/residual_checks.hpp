// The linear, volatility and general checks. Each joins a kernel-weighted sum over the short lags
// with a weighted Bonferroni test of single lags out to the longest.
#pragma once

#include "analysis/lag_scores.hpp"
#include "analysis/side.hpp"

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
  // Refuses two series that share too few rows. Both must outlive this object.
  ResidualChecks(const Side& x, const Side& y, std::optional<int> max_lag);

  std::size_t max_lag() const { return max_lag_; }
  bool applies(CheckKind kind) const;
  LagEvidence run(CheckKind kind, Direction direction = Direction::both);
  const LagScores& scores(std::size_t x_feature, std::size_t y_feature);

 private:
  struct Part {
    std::size_t x_feature, y_feature;
    double weight;
    bool scanned;  // whether its single lags are tested
  };

  std::vector<Part> parts_of(CheckKind kind) const;
  Peak find_peak(const std::vector<Part>& parts, Direction direction);

  const Side &x_, &y_;
  std::size_t count_, max_lag_;
  double bandwidth_;
  std::size_t last_weighted_;
  Overlaps overlaps_;
  std::array<std::optional<LagScores>, kFeatureCount * kFeatureCount> scores_;
};

}  // namespace tsdep::detail
