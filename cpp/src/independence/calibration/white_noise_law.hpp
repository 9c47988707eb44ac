// The law of a weighted sum of squares for two single features of Gaussian white noise, from which
// the finite-sample calibrations start.
#pragma once

#include "independence/lag_sum.hpp"
#include "numerics/chi_square_mixture.hpp"

namespace tsdep::detail {

struct WhiteNoiseLaw {
  explicit WhiteNoiseLaw(const LagSum& lags);

  ChiSquareMixture mixture;
  // The lags in a few groups of like weight, for outliers that meet at one of them.
  std::vector<ChiSquareMixture::Term> jump_weights;
  // The weights' autocorrelation at profile_lags(): how far a series' own autocorrelation there
  // ties neighbouring squares together.
  std::vector<double> weight_overlap;
  double degrees;    // of the chi-square with the same relative variance
  double row_share;  // 1 / n
};

}  // namespace tsdep::detail
