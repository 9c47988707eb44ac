#include "spectral/low_dft.hpp"

#include <cmath>

#include "numerics/fft.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kShortest = std::size_t{1} << 16;
// A window of this many strides, on a grid this much finer than the band, leaves aliases of 1e-14.
constexpr std::size_t kWidth = 16;
constexpr std::size_t kOversampling = 4;
constexpr std::size_t kLongestStride = 64;
constexpr std::size_t kShortestStride = 4;
constexpr std::size_t kTask = std::size_t{1} << 17;

// Zero if none is worth taking.
std::size_t stride_for(std::size_t n, std::size_t m) {
  if (n < kShortest) return 0;
  const std::size_t longest = std::min(kLongestStride, n / (kOversampling * m));
  for (std::size_t stride = longest; stride >= kShortestStride; --stride) {
    if (n % stride == 0) return stride;
  }
  return 0;
}

double bessel_i0(double x) {
  double total = 1, term = 1;
  for (int k = 1; term > 1e-17 * total; ++k) total += term *= square(x / (2 * k));
  return total;
}

// Dot products of the window with four stretches of the series, which share its loads.
template <class Lanes>
TSDEP_INLINE void smooth_four(Lanes simd, View window, const double* from, std::size_t stride,
                              double* out) {
  PackOf<Lanes> sums[8] = {};
  for (std::size_t t = 0; t < window.size(); t += 2 * simd.kLanes) {
    const auto first = simd.load(window.data() + t),
               second = simd.load(window.data() + t + simd.kLanes);
    for (std::size_t i = 0; i < 4; ++i) {
      sums[i] += first * simd.load(from + i * stride + t);
      sums[4 + i] += second * simd.load(from + i * stride + t + simd.kLanes);
    }
  }
  for (std::size_t i = 0; i < 4; ++i) out[i] = lane_sum(sums[i] + sums[4 + i]);
}

void decimate(View x, View window, std::size_t stride, double* out) {
  const std::size_t n = x.size(), count = n / stride, half = window.size() / 2;
  const std::size_t start = kWidth / 2, groups = (count - kWidth) / 4;
  parallel_ranges(groups, kTask / (4 * stride), [&](std::size_t first, std::size_t last) {
    vectorized([=](auto simd) {
      for (std::size_t k = start + 4 * first; k < start + 4 * last; k += 4) {
        smooth_four(simd, window, x.data() + k * stride - half, stride, out + k);
      }
    });
  });
  for (std::size_t k = start + 4 * groups; k < count + start; ++k) {
    double total = 0;
    for (std::size_t t = 0; t < window.size(); ++t)
      total += window[t] * x[(k * stride + t - half) % n];
    out[k % count] = total;
  }
}

}  // namespace

Buffer low_dft(View x, std::size_t m) {
  const std::size_t stride = stride_for(x.size(), m);
  if (stride == 0) return RealFft(x.size()).transform(x);
  const RealFft fft(x.size() / stride);
  const double spacing = kPi * kWidth / fft.length(), shape = kPi * kWidth - spacing * m;
  std::vector<double> window(kWidth * stride);
  for (std::size_t t = 0; t < window.size(); ++t) {
    window[t] = bessel_i0(shape * std::sqrt(1 - square(2.0 * t / window.size() - 1)));
  }
  Buffer bins = fft.buffer();
  decimate(x, window, stride, bins.data());
  fft.forward(bins);

  // The window's transform is kWidth sinh(r) / r, and r is large.
  Buffer roots(m + 1), gains(m + 1);
  for (std::size_t j = 0; j <= m; ++j) roots[j] = -std::sqrt(square(shape) - square(spacing * j));
  exp_each(roots.data(), gains.data(), m + 1);
  for (std::size_t j = 0; j <= m; ++j) bins.complex()[j] *= -2.0 / kWidth * roots[j] * gains[j];
  return bins;
}

}  // namespace tsdep::detail
