// Predicting a series from the terms that pay for themselves: its own past, and other series.
#pragma once

#include <deque>

#include "series/terms.hpp"

namespace tsdep::detail {

// Terms are offered, and enter one at a time while one lowers count * log(error variance) by more
// than its penalty. NaN marks a gap, in the target and in the sources.
class Regression {
 public:
  explicit Regression(Values target);

  const Spread& target_spread() const { return spread_; }

  // Schwarz's penalty, log(count).
  double usual_penalty() const { return std::log(spread_.count + 1.0); }

  // Lags 1..last of the target. Longer ones must show more.
  void offer_own_lags(std::size_t last);
  void offer_own_lag(std::size_t lag, double penalty);
  // Exponential averages of its past over 4, 16, 64 and 256 rows, which follow long memory and
  // shifts of level with few terms.
  void offer_own_averages();
  // The lags first..last of another series.
  void offer(View source, std::size_t first, std::size_t last, double penalty);
  void offer_trend(double penalty);

  // By least squares, and then, if `robust`, once more with Huber's weights.
  void fit(bool robust);

  // Each error is scaled down by what gaps in its past add to its variance. It is NaN where they
  // add too much, or hide a term of another series that matters.
  const Values& errors() const { return errors_; }
  Values take_errors() { return std::move(errors_); }
  // The target with its prediction in each gap or, given noise, the autoregression run on that.
  // Only its own lags may have been offered.
  Values filled(View noise) const;
  // The error variance, as a share of the target's.
  double unexplained() const { return error_variance_ / spread_.variance; }
  // count * log(error variance), plus the penalties.
  double criterion() const { return spread_.count * std::log(error_variance_) + penalties_; }
  bool has_terms() const { return !chosen_.empty(); }

 private:
  // How the rows are weighed.
  struct Weights {
    bool after_gaps = false;  // whether a row just after a gap counts
    bool by_errors = false;   // whether those of an earlier fit must be there, and are limited
    double limit = HUGE_VAL;
  };

  void weigh(const Weights& rule, std::size_t first, std::size_t count, double* out) const;
  // Says whether enough rows have weight for a second fit, which is otherwise not made.
  bool select(const Weights& rule);
  Values products_with(const Term& term, double mean, const Weights& rule);
  void predict();
  double within_bounds(double value) const;
  void bridge_gaps(const std::vector<Term>& own_lags);

  Values target_;
  Spread spread_;
  TermReader reader_;
  std::deque<TermSource> sources_;  // the first is the target, with its gaps filled
  std::vector<Term> offered_, chosen_;
  Values errors_;
  double intercept_ = 0, error_variance_ = 0, penalties_ = 0;
};

}  // namespace tsdep::detail
