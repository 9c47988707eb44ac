#include "tsdep/fractional.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/fft.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "series/checks.hpp"
#include "series/differences.hpp"

namespace tsdep {
namespace {

using namespace detail;

constexpr double kMaxDifference = 20;

// Convolves with the weights of (1 - B)^d, which are at most 1 in size for |d| <= 1/2.
void convolve_with_weights(std::vector<double>& x, double d) {
  const std::size_t n = x.size();
  const RealFft fft(fast_length(2 * n - 1));
  Buffer series, weights = Buffer::zeros(2 * fft.bins());
  parallel_for(
      2,
      [&](std::size_t task) {
        if (task == 0) {
          series = fft.transform(x);
          return;
        }
        weights[0] = 1.0 / fft.length();
        for (std::size_t k = 1; k < n; ++k) weights[k] = weights[k - 1] * ((k - 1 - d) / k);
        fft.forward(weights);
      },
      n > 10000);
  for (std::size_t j = 0; j < fft.bins(); ++j) series.complex()[j] *= weights.complex()[j];
  fft.backward(series);
  std::copy_n(series.data(), n, x.begin());
}

}  // namespace

std::vector<double> fractional_difference(View x, double d) {
  require_length(x, "x", 1);
  require(std::abs(d) <= kMaxDifference, "d is ", d, "; give a number from ", -kMaxDifference,
          " to ", kMaxDifference);
  const Range range = finite_range(x, "x");
  const double size = std::max(std::abs(range.min), std::abs(range.max));
  const int exponent = size > 0 ? std::clamp(std::ilogb(size), -1000, 1000) : 0;
  std::vector<double> result(x.begin(), x.end());
  const auto scale_by = [&](double factor) {
    for (double& value : result) value *= factor;
  };
  scale_by(std::ldexp(1.0, -exponent));
  // Whole differences and sums are exact, and keep the FFT's rounding at the size of its result.
  const int whole = static_cast<int>(std::lround(d));
  difference_in_place(result.data(), result.size(), std::max(whole, 0));
  if (d != whole) convolve_with_weights(result, d - whole);
  difference_in_place(result.data(), result.size(), std::min(whole, 0));
  scale_by(std::ldexp(1.0, exponent));
  require(std::all_of(result.begin(), result.end(), [](double v) { return std::isfinite(v); }),
          "the result for d = ", d, " overflows; rescale x");
  return result;
}

}  // namespace tsdep
