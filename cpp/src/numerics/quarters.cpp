#include "numerics/quarters.hpp"

#include <array>

#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "numerics/simd.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kTask = 1 << 14;
constexpr std::size_t kSteps = 256;

// A real and an imaginary part, without std::complex's checks for infinities.
using Complex = double __attribute__((vector_size(16)));

TSDEP_INLINE Complex& at(double* bins, std::size_t j) {
  return reinterpret_cast<Complex*>(bins)[j];
}
TSDEP_INLINE Complex at(const double* bins, std::size_t j) {
  return reinterpret_cast<const Complex*>(bins)[j];
}
TSDEP_INLINE Complex conjugate(Complex z) { return z * Complex{1, -1}; }
TSDEP_INLINE Complex times_i(Complex z) { return Complex{z[1], z[0]} * Complex{-1, 1}; }
TSDEP_INLINE Complex times(Complex a, Complex b) { return a * b[0] + times_i(a) * b[1]; }

}  // namespace

// The padding holds the last bin, keeps FFTW's alignment, and parts the quarters in the cache.
Quarters::Quarters(std::size_t length)
    : length_(length / kCount), stride_(length_ / 8 * 8 + 72), values_(kCount * stride_) {}

void Quarters::split_values(const double* values) {
  parallel_ranges(length_, kTask, [&](std::size_t first, std::size_t last) {
    vectorized([=, out = values_.data(), stride = stride_] {
      for (std::size_t t = first; t < last; ++t) {
        for (std::size_t r = 0; r < kCount; ++r) out[r * stride + t] = values[kCount * t + r];
      }
    });
  });
}

void Quarters::join_values(double* values) {
  parallel_ranges(length_, kTask, [&](std::size_t first, std::size_t last) {
    vectorized([=, in = values_.data(), stride = stride_] {
      for (std::size_t t = first; t < last; ++t) {
        for (std::size_t r = 0; r < kCount; ++r) values[kCount * t + r] = in[r * stride + t];
      }
    });
  });
}

// Calls butterfly(k, w, w^2, w^3) for each bin k of a quarter, with w = exp(-2 pi i k / n).
template <class Butterfly>
void Quarters::for_each_bin(const Butterfly& butterfly) {
  const auto root = [spacing = -2 * kPi / (kCount * length_)](std::size_t k) {
    return Complex{std::cos(spacing * k), std::sin(spacing * k)};
  };
  std::array<Complex, kSteps> steps{};
  for (std::size_t k = 0; k < kSteps; ++k) steps[k] = root(k);
  parallel_ranges(length_ / 2 + 1, kTask, [&](std::size_t first, std::size_t last) {
    for (std::size_t start = first; start < last; start += kSteps) {
      vectorized([=, &steps, base = root(start), count = std::min(kSteps, last - start)] {
        for (std::size_t k = 0; k < count; ++k) {
          const Complex w = times(base, steps[k]), square = times(w, w);
          butterfly(start + k, w, square, times(square, w));
        }
      });
    }
  });
}

// Bin k of the quarters makes the bins k, m + k, 2m + k and 3m + k. The last two lie past pi, where
// their mirror images are stored.
void Quarters::join_bins(double* bins) {
  for_each_bin([bins, m = length_, in = values_.data(), stride = stride_](std::size_t k, Complex w1,
                                                                          Complex w2, Complex w3) {
    const Complex a = at(in, k), b = times(at(in + stride, k), w1);
    const Complex c = times(at(in + 2 * stride, k), w2), d = times(at(in + 3 * stride, k), w3);
    at(bins, k) = (a + c) + (b + d);
    at(bins, m + k) = (a - c) - times_i(b - d);
    at(bins, 2 * m - k) = conjugate((a + c) - (b + d));
    at(bins, m - k) = conjugate((a - c) + times_i(b - d));
  });
}

void Quarters::split_bins(const double* bins) {
  for_each_bin([bins, m = length_, out = values_.data(), stride = stride_](
                   std::size_t k, Complex w1, Complex w2, Complex w3) {
    const Complex a = at(bins, k), b = at(bins, m + k);
    const Complex c = conjugate(at(bins, 2 * m - k)), d = conjugate(at(bins, m - k));
    at(out, k) = (a + c) + (b + d);
    at(out + stride, k) = times((a - c) + times_i(b - d), conjugate(w1));
    at(out + 2 * stride, k) = times((a + c) - (b + d), conjugate(w2));
    at(out + 3 * stride, k) = times((a - c) - times_i(b - d), conjugate(w3));
  });
}

}  // namespace tsdep::detail
