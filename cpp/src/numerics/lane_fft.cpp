#include "numerics/lane_fft.hpp"

#include <cmath>

#include "numerics/require.hpp"
#include "numerics/simd.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kElement = 2 * kLanes;

struct Complex {
  Pack re, im;
};

TSDEP_INLINE Complex get(const double* at) { return {load(at), load(at + kLanes)}; }
TSDEP_INLINE void put(double* at, const Complex& z) {
  store(at, z.re);
  store(at + kLanes, z.im);
}
TSDEP_INLINE Complex operator+(const Complex& a, const Complex& b) {
  return {a.re + b.re, a.im + b.im};
}
TSDEP_INLINE Complex operator-(const Complex& a, const Complex& b) {
  return {a.re - b.re, a.im - b.im};
}
TSDEP_INLINE Complex turned(const Complex& z, const double* w) {
  return {z.re * w[0] - z.im * w[1], z.re * w[1] + z.im * w[0]};
}

// The four-point transform, in place and in natural order.
TSDEP_INLINE void butterfly(Complex& a, Complex& b, Complex& c, Complex& d) {
  const Complex sum_ac = a + c, gap_ac = a - c, sum_bd = b + d, gap_bd = b - d;
  a = sum_ac + sum_bd;
  c = sum_ac - sum_bd;
  b = {gap_ac.re + gap_bd.im, gap_ac.im - gap_bd.re};
  d = {gap_ac.re - gap_bd.im, gap_ac.im + gap_bd.re};
}

// Decimation in frequency. Storing b and c crosswise leaves the output in bit-reversed order.
TSDEP_INLINE void radix4_pass(double* data, std::size_t size, const double* twiddles) {
  const std::size_t gap = size / 4 * kElement;
  for (double* at = data; at < data + gap; at += kElement, twiddles += 6) {
    Complex a = get(at), b = get(at + gap), c = get(at + 2 * gap), d = get(at + 3 * gap);
    butterfly(a, b, c, d);
    put(at, a);
    put(at + gap, turned(c, twiddles + 2));
    put(at + 2 * gap, turned(b, twiddles));
    put(at + 3 * gap, turned(d, twiddles + 4));
  }
}

TSDEP_INLINE void finish4(double* at, Complex a, Complex b, Complex c, Complex d) {
  butterfly(a, b, c, d);
  put(at, a);
  put(at + kElement, c);
  put(at + 2 * kElement, b);
  put(at + 3 * kElement, d);
}

TSDEP_INLINE void finish8(double* at) {
  constexpr double kRoot = 0.70710678118654752440;
  Complex sums[4], gaps[4];
  for (std::size_t k = 0; k < 4; ++k) {
    const Complex near = get(at + k * kElement), far = get(at + (k + 4) * kElement);
    sums[k] = near + far;
    gaps[k] = near - far;
  }
  finish4(at, sums[0], sums[1], sums[2], sums[3]);
  finish4(at + 4 * kElement, gaps[0],
          {(gaps[1].re + gaps[1].im) * kRoot, (gaps[1].im - gaps[1].re) * kRoot},
          {gaps[2].im, -gaps[2].re},
          {(gaps[3].im - gaps[3].re) * kRoot, (gaps[3].re + gaps[3].im) * -kRoot});
}

}  // namespace

LaneFft::LaneFft(std::size_t length) : length_(length), positions_(length) {
  for (std::size_t size = length; size > 8; size /= 4) {
    for (std::size_t k = 0; k < size / 4; ++k) {
      for (int power = 1; power <= 3; ++power) {
        twiddles_.push_back(std::cos(2 * kPi * power * k / size));
        twiddles_.push_back(-std::sin(2 * kPi * power * k / size));
      }
    }
  }
  for (std::size_t j = 1; j < length; ++j) {
    positions_[j] = positions_[j / 2] / 2 + (j % 2) * (length / 2);
  }
}

void LaneFft::forward(double* data) const {
  vectorized([data, length = length_, first_twiddles = twiddles_.data()] {
    double* const end = data + length * kElement;
    const double* twiddles = first_twiddles;
    std::size_t size = length;
    for (; size > 8; twiddles += 6 * (size / 4), size /= 4) {
      for (double* at = data; at < end; at += size * kElement) radix4_pass(at, size, twiddles);
    }
    if (size == 8) {
      for (double* at = data; at < end; at += 8 * kElement) finish8(at);
      return;
    }
    for (double* at = data; at < end; at += 4 * kElement) {
      finish4(at, get(at), get(at + kElement), get(at + 2 * kElement), get(at + 3 * kElement));
    }
  });
}

}  // namespace tsdep::detail
