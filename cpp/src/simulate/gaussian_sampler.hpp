// Exact draws of a stationary Gaussian series, by Davies and Harte's circulant embedding.
#pragma once

#include <functional>

#include "numerics/fft.hpp"
#include "numerics/random.hpp"

namespace tsdep::detail {

class GaussianSampler {
 public:
  // Fractional noise (1 - B)^-d e with Var e = 1, for |d| < 1/2.
  static GaussianSampler fractional_noise(std::size_t n, double d);
  // Fractional Gaussian noise with variance 1, for 0 < hurst < 1.
  static GaussianSampler fgn(std::size_t n, double hurst);

  // The series is the first n values of the result. Any number of threads may draw at once.
  Buffer draw(Random& random) const;

 private:
  // autocovariance(k) is called for k = 0, 1, 2, ... in order.
  GaussianSampler(std::size_t n, const std::function<double(std::size_t)>& autocovariance);

  RealFft fft_;
  std::vector<double> amplitudes_;
};

// Refuses an empty batch, or one beyond the limit on simulated values.
void require_batch(std::size_t n, std::size_t size);

}  // namespace tsdep::detail
