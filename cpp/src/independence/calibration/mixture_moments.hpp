// How the traits of two series move the mean and the variance of the sum. docs/calibration.md
// describes each effect.
#pragma once

#include "independence/design.hpp"

namespace tsdep::detail {

// The effects are first-order, so a noisy estimate must not take a moment to zero. These floors
// are guards, and were checked only on the simulated grid of bench/size/pairs.py.
inline constexpr double kLeastLevel = 0.2;
inline constexpr double kLeastVarianceShare = 0.3;

struct Moments {
  double mean = 0;
  double variance = 0;
};

// The sums of products of two series' profiles: of their autocorrelations, of their volatility, and
// of their autocorrelations as far as they tie lags together.
struct SharedProfiles {
  double autocorrelation = 0, volatility = 0, lag_covariance = 0;
};

// The profiles of up to a panel of series, side by side, so that a partner meets them all at once.
class ProfilePanel {
 public:
  ProfilePanel(const Design& design, const Prepared* series, std::size_t count);

  // Writes a whole panel.
  void share_with(const Traits& partner, SharedProfiles* out) const;

 private:
  std::size_t span_;
  Buffer rows_;  // for each component, a panel for each of the three sums
};

// Below, w are the lags' weights and rho_x, rho_y the two series' autocorrelations. The effects on
// the variance are relative changes, which add up.
struct MomentEffects {
  MomentEffects(const Design& design, const Traits& a, const Traits& b,
                const SharedProfiles& profiles);

  Moments moments() const;

  Moments white;  // for Gaussian white noise with these features

  // Bartlett's (1955) formula: n Var r(j) = 1 + the sum over k != 0 of rho_x(k) rho_y(k).
  double shared_autocorrelation = 0;  // that sum
  double level = 1;                   // the factor on the mean: the formula, with its corrections

  // Bartlett's formula for two lags: Corr(r(j), r(j + k)) is the convolution of rho_x and rho_y at
  // k, and its square adds sum_j w(j) w(j + k) / sum_j w(j)^2 to the variance.
  double lag_covariance = 0;
  // Given the sizes, n Var r(j) = sum_t x[t + j]^2 y[t]^2 / n. That varies with the
  // autocovariances of the squares, in all lags at once.
  double clustering = 0;
  // The excess kurtosis of one cross-product is that of x times that of y, over n.
  double kurtosis = 0;
  // Var(r^2) = 2 + kurtosis, less 6 / n for dividing by the sample variances.
  double tails = 0;
  // The law of total variance: the level rests on sample autocorrelations, so what their noise
  // explains is no longer in the variance.
  double conditioning = 0;
};

// Circular whitening leaves a spike where the ends of a persistent series meet, in both series at
// the same time. The products of those few values are taken as given, which makes the lags near 0
// noncentral: a square with centre c and variance s has mean c + s and variance 4 c s + 2 s^2.
Moments given_the_edges(const Design& design, const Prepared& x, const Prepared& y,
                        Moments moments);

}  // namespace tsdep::detail
