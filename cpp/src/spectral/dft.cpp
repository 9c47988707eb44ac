#include "spectral/dft.hpp"

#include "numerics/fft.hpp"
#include "numerics/simd.hpp"

namespace tsdep::detail {

std::vector<double> fourier_frequencies(std::size_t n, std::size_t count) {
  std::vector<double> frequencies(count);
  for (std::size_t j = 0; j < count; ++j) frequencies[j] = fourier_frequency(j + 1, n);
  return frequencies;
}

void StandardizedDft::periodogram(std::size_t first, std::size_t count, double* out) const {
  const double* z = bins.data() + 2 * first;
  const double scale = 1 / (2 * kPi * n);
  vectorized([=] {
    for (std::size_t j = 0; j < count; ++j) {
      out[j] = (z[2 * j] * z[2 * j] + z[2 * j + 1] * z[2 * j + 1]) * scale;
    }
  });
}

StandardizedDft standardized_dft(View x, const std::string& name, Warnings* warnings) {
  const RealFft fft(x.size());
  StandardizedDft dft{x.size(), {}, fft.buffer()};
  dft.scaling = standardize(x, name, dft.bins.data());
  if (warnings != nullptr) warn_if_nonstationary(dft.bins.first(dft.n), name, *warnings);
  fft.forward(dft.bins);
  return dft;
}

}  // namespace tsdep::detail
