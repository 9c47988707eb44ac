// The best sum of a power law, a flat spectrum and that of level shifts, for one d at a time.
#pragma once

#include <array>

#include "memory/pooled_band.hpp"
#include "memory/robust_fit.hpp"

namespace tsdep::detail {

// The spectrum is linear in its three weights, so Fisher's scoring is a weighted least-squares fit,
// here with no weight below zero. Each fit starts from the spectrum of the one before.
class SpectrumMix {
 public:
  // A fit stops once a step lowers the deviance by less than `tolerance`.
  SpectrumMix(PooledBand band, std::size_t n, Contamination contamination, double tolerance);

  // Twice the sum of log f + I / f at the best weights.
  double deviance(double d);

  // These refer to the last fit.
  double noise_ratio() const { return ratio(weights_[1]); }
  double shift_ratio() const { return ratio(weights_[2]); }

 private:
  using Weights = std::array<double, 3>;

  double ratio(double weight) const { return weight == 0 ? 0 : weight / weights_[0]; }
  Weights least_squares() const;
  double move_to(const Weights& weights);

  PooledBand band_;
  unsigned free_;  // a bit for each shape that may have weight
  double tolerance_;
  std::array<std::vector<double>, 3> shapes_;
  std::vector<double> spectrum_, scratch_;
  Weights weights_{};
};

}  // namespace tsdep::detail
