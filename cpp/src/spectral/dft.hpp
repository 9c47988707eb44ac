// The Fourier transform of a checked and standardised series: the first step of most methods.
#pragma once

#include "numerics/buffer.hpp"
#include "numerics/require.hpp"
#include "series/checks.hpp"

namespace tsdep::detail {

inline double fourier_frequency(double j, std::size_t n) { return 2 * kPi * j / n; }

// 2 pi j / n for j = 1..count.
std::vector<double> fourier_frequencies(std::size_t n, std::size_t count);

struct StandardizedDft {
  std::size_t n = 0;
  Scaling scaling;
  Buffer bins;  // j = 0..n/2, as RealFft leaves them

  // The ordinates strictly between 0 and pi, on which likelihoods are built.
  std::size_t interior_count() const { return (n - 1) / 2; }

  // Writes the standardised series' periodogram at j = first .. first + count - 1.
  void periodogram(std::size_t first, std::size_t count, double* out) const;
};

// Checks finiteness and variation, though not the length. Given `warnings`, checks stationarity.
StandardizedDft standardized_dft(View x, const std::string& name, Warnings* warnings);

}  // namespace tsdep::detail
