#include "cointegration/modification.hpp"

#include <cmath>

#include "memory/memory_band.hpp"
#include "numerics/linear_algebra.hpp"
#include "numerics/parallel.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/dft.hpp"

namespace tsdep::detail {

std::size_t last_modifying_frequency(std::size_t n) { return power_bandwidth(n, 0.8); }

std::vector<double> narrow_band_bias(const NblsData& data, View slopes, View gaps, std::size_t m) {
  const std::size_t k = slopes.size(), last = last_modifying_frequency(data.n);
  const std::vector<std::complex<double>> residuals = data.residual_bins(slopes, last);
  Matrix gram(k, k);
  std::vector<double> cross(k);
  bool varies = true;
  for (std::size_t a = 0; a < k; ++a) {
    check_interrupt();
    const std::complex<double>* x = data.dfts[a + 1].complex();
    varies = varies && !is_silent(x + m + 1, last - m, data.n);
    // These transforms turn the other way than the paper's, and so does the phase.
    const double angle = -fourier_frequency(1, data.n) * gaps[a] / 2;
    const std::complex<double> step = std::polar(1.0, angle);
    std::complex<double> turn = std::polar(1.0, angle * m);
    for (std::size_t j = m + 1; j <= last; ++j) {
      turn *= step;
      cross[a] += std::real(turn * x[j] * std::conj(residuals[j - 1]));
    }
    for (std::size_t b = 0; b <= a; ++b) {
      gram(a, b) = gram(b, a) = dot(data.dfts[a + 1].data() + 2 * (m + 1),
                                    data.dfts[b + 1].data() + 2 * (m + 1), 2 * (last - m));
    }
  }
  const std::optional<Matrix> inverse = varies ? invert_positive_definite(gram) : std::nullopt;
  if (!inverse) {
    refuse("the frequencies from ", m + 1, " to ", last, " do not determine the modification; ",
           "lower bandwidth, or use the nbls method");
  }
  std::vector<double> bias(k);
  for (std::size_t a = 0; a < k; ++a) {
    bias[a] = std::pow(1.0 * m / last, gaps[a]) * dot(inverse->row(a), cross.data(), k);
  }
  return bias;
}

}  // namespace tsdep::detail
