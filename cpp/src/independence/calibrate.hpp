// From a test's weighted sum to its p-value.
#pragma once

#include "independence/prepared.hpp"

namespace tsdep::detail {

struct Verdict {
  double statistic = 0;
  double pvalue = 1;
  double log_pvalue = 0;
  Calibration calibration = Calibration::mixture;
};

Verdict calibrate(const Design& design, const Prepared& x, const Prepared& y, double sum);

// The sum's law given each series alone: a mixture of chi-squares, moved to the mean and variance
// that the two series' traits imply.
class MixtureNull {
 public:
  MixtureNull(const Design& design, const Prepared& x, const Prepared& y);

  // False where the traits would change the shape of the law too, and not only its moments.
  bool holds() const { return holds_; }
  double log_pvalue(double sum) const;

 private:
  double log_tail(double sum, double mean, double variance) const;
  void condition_on_edges(double& mean, double& variance) const;
  const ChiSquareMixture& shape() const { return own_shape_ ? *own_shape_ : design_.null; }

  const Design& design_;
  const Prepared& x_;
  const Prepared& y_;
  mutable std::optional<ChiSquareMixture> own_shape_;
  double mean_ = 0, variance_ = 0;
  bool holds_ = true;
};

// How many of the n circular shifts of x give a sum at least as large as the unshifted one.
std::size_t shift_rank(const Design& design, const Prepared& x, const Prepared& y);

}  // namespace tsdep::detail
