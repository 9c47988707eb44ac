// The upper tail of a weighted sum of independent chi-squares.
#pragma once

#include <cstddef>
#include <vector>

namespace tsdep::detail {

class ChiSquareMixture {
 public:
  struct Term {
    double weight;
    double degrees;
  };

  ChiSquareMixture() = default;
  // Weights within a few percent of each other merge into one term with the same mean and
  // variance, which leaves at most 65 terms. At least one weight must be positive.
  explicit ChiSquareMixture(const std::vector<Term>& terms);

  // The mixture whose weights are all the products of one weight from each.
  ChiSquareMixture times(const ChiSquareMixture& other) const;

  double mean() const { return mean_; }
  double variance() const { return variance_; }
  double largest_weight() const { return scale_; }
  // Largest first, and relative to largest_weight().
  const std::vector<Term>& terms() const { return terms_; }

  // Exact for equal weights. Otherwise Barndorff-Nielsen's saddlepoint formula, whose relative
  // error stays at a few percent however far out the tail is.
  double log_tail(double x) const;
  // The same in place, and faster for many.
  void to_log_tails(double* x, std::size_t count) const;

  // Makes log_tail a table look-up, equal to the formula to about 1e-11. It costs as much as a few
  // thousand calls.
  void tabulate();

 private:
  double computed_log_tail(double x) const;
  double saddlepoint_log_tail(double x) const;

  std::vector<Term> terms_;
  double scale_ = 0, mean_ = 0, variance_ = 0;
  std::vector<double> table_;  // a polynomial, piece by piece in log(x / mean)
  double pieces_per_unit_ = 0;
};

}  // namespace tsdep::detail
