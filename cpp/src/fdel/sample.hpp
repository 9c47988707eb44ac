// A series as the likelihood sees it, and simulated series with a given spectrum.
#pragma once

#include "fdel/basis.hpp"
#include "numerics/fft.hpp"
#include "numerics/random.hpp"
#include "spectral/dft.hpp"

namespace tsdep::fdel::internal {

struct Sample {
  explicit Sample(StandardizedDft transform);

  // Replaces the periodogram by that of the series, tapered over this share of its length.
  void apply_taper(View series, double share);

  double variance() const { return dft.scaling.sd * dft.scaling.sd; }

  StandardizedDft dft;
  Vector periodogram;  // of the standardised series, at j = 1..(n-1)/2
  double taper = 0;
  // n sum(h^4) / sum(h^2)^2: how much the taper h raises the variance of a sum of ordinates.
  double variance_factor = 1;
};

// Checks the user's series. Given `warnings`, checks its stationarity too.
Sample read_sample(View x, const std::string& name, Warnings* warnings);

// The frequencies of the ordinates of a series of length n.
inline Vector ordinate_frequencies(std::size_t n) { return fourier_frequencies(n, (n - 1) / 2); }

// Draws the start of a longer, periodic series. Its periodogram leaks from peaks into troughs as
// that of real data does, which independent exponential ordinates would miss.
class SpectrumSampler {
 public:
  static std::size_t period_for(std::size_t n);

  // `spectrum` holds f at ordinate_frequencies(period_for(n)).
  SpectrumSampler(std::size_t n, View spectrum);

  // In place of Gaussian innovations, takes runs of this length from these, with random signs.
  // Given none, the innovations stay Gaussian.
  void resample(Vector innovations, std::size_t run);

  // Any number of threads may draw at once.
  Sample draw(Random& random, double taper = 0) const;

 private:
  void write_noise_transform(Random& random, Buffer& bins) const;

  std::size_t n_;
  RealFft fft_;
  Vector amplitudes_;
  Vector innovations_;
  std::size_t run_ = 1;
};

}  // namespace tsdep::fdel::internal
