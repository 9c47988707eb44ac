// Bounds on the terms of a cross-moment's series, and on its tails, as fractions of sigma.
//
// With s_j the sum of |correlation| off the diagonal in row j, Hölder's inequality gives
// |M(w)| <= prod_j s_j^(w_j / 2). The paper's bounds follow by way of tau, the sum of the s_j.
// Keeping the coefficients instead, |a_q| is at most the coefficient of t^2q in the product over j
// of sum_w |c_j(w)| s_j^(w/2) t^w. That is the majorant.
#pragma once

#include <optional>

#include "hermite/moment_series.hpp"

namespace tsdep::detail {

std::vector<double> off_diagonal_sums(const Matrix& correlation);

// A bound on the sum of |a_q| over q > order for any functions; infinite unless every s_j < 1.
double far_tail(const std::vector<double>& row_sums, int order);

class MomentBounds {
 public:
  // The rows of `coefficients` have one length, and `errors` bounds the error within each row.
  MomentBounds(const Coefficients& coefficients, View errors, const std::vector<double>& row_sums);

  double tau() const { return tau_; }
  const std::vector<int>& ranks() const { return ranks_; }
  int first_term() const { return (total_rank_ + 1) / 2; }

  double paper_term(int q) const;      // (2.4) and (2.5)
  double paper_tail(int order) const;  // (2.6), for the terms after `order`
  double tight_tail(int order) const { return majorant_tails_[order] + far_tail_; }
  double quadrature_error() const { return quadrature_error_; }

  // The least orders at which the tail is within the tolerance, if there are any in reach.
  std::optional<int> paper_order(double tolerance) const;
  std::optional<int> majorant_order(double tolerance) const;

 private:
  std::vector<int> ranks_;
  int total_rank_ = 0;
  double tau_ = 0;
  double rank_factor_ = 1;              // the product of s_j^(r_j / 2)
  std::vector<double> majorant_tails_;  // [q]: the sum after q, as far as the coefficients go
  double far_tail_ = 0;
  double quadrature_error_ = 0;
};

}  // namespace tsdep::detail
