// The sum's law given each series alone: the white-noise mixture of chi-squares, moved to the mean
// and the variance that the two series' traits imply.
#pragma once

#include "independence/calibration/mixture_moments.hpp"

namespace tsdep::detail {

class MixtureLaw {
 public:
  MixtureLaw(const Design& design, const Prepared& x, const Prepared& y)
      : design_(design), x_(x), y_(y), effects_(design, x.traits, y.traits) {}

  // False where the traits would change the shape of the law too, and not only its moments.
  bool holds() const;
  double log_pvalue(double sum) const;

 private:
  const Design& design_;
  const Prepared& x_;
  const Prepared& y_;
  MomentEffects effects_;
};

}  // namespace tsdep::detail
