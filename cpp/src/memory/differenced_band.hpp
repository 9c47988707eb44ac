// The low-frequency power of (1 - B)^d x for many d, from one pass over the series.
//
// With z = exp(-i lambda) at a Fourier frequency and x zero before its start, the DFT of the
// differenced series is (1 - z)^d X(z), less what the filter spills past the last observation. The
// filter's weights are beta integrals, so for |d| < 1 that spill is one integral too:
//   W(z) = (1 - z)^d X(z) + sin(pi d) / pi * integral over (0, 1) of ((1-s)/s)^d Y(s) / (1 - z s),
// where Y(s) = sum of s^r x_{n-r} does not depend on d. In v = log((1 - s) / s) the integrand is
// analytic and decays exponentially, and the trapezoid rule gives 10 digits with about 130 nodes.
#pragma once

#include "numerics/buffer.hpp"

namespace tsdep::detail {

class DifferencedBand {
 public:
  DifferencedBand() = default;
  DifferencedBand(View x, std::size_t m);

  // The mean of |W|^2 over the frequencies j = 1..m, for |d| <= 1/2, with `impulse` added to the
  // first value of x.
  double mean_power(double d, double impulse = 0) const;

 private:
  struct Frequency {
    std::complex<double> bin;   // X(z)
    std::complex<double> step;  // 1 - z
    double log_modulus;         // of the step
    double phase;
  };

  std::vector<Frequency> frequencies_;
  std::vector<double> logits_;  // v at each node
  std::vector<double> decays_;  // s
  std::vector<double> gaps_;    // 1 - s
  std::vector<double> tails_;   // Y(s)
  std::vector<double> starts_;  // s^(n-1), the weight of the first value in Y(s)
};

}  // namespace tsdep::detail
