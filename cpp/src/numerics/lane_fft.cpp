#include "numerics/lane_fft.hpp"

#include <cmath>

#include "numerics/require.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kElement = LaneFft::kElement;
// The elements that go through all of their remaining passes while in the first-level cache.
constexpr std::size_t kResident = 128;

template <class Lanes>
struct Passes {
  using Pack = PackOf<Lanes>;

  struct Complex {
    Pack re, im;

    TSDEP_INLINE Complex operator+(const Complex& z) const { return {re + z.re, im + z.im}; }
    TSDEP_INLINE Complex operator-(const Complex& z) const { return {re - z.re, im - z.im}; }
  };

  TSDEP_INLINE static Complex get(const double* at) {
    return {Lanes::load(at), Lanes::load(at + kPanel)};
  }
  TSDEP_INLINE static void put(double* at, const Complex& z) {
    store(at, z.re);
    store(at + kPanel, z.im);
  }
  TSDEP_INLINE static Complex turned(const Complex& z, const double* w) {
    const Pack cosine = Lanes::broadcast(w[0]), sine = Lanes::broadcast(w[1]);
    return {z.re * cosine - z.im * sine, z.re * sine + z.im * cosine};
  }

  // The four-point transform, in place and in natural order.
  TSDEP_INLINE static void butterfly(Complex& a, Complex& b, Complex& c, Complex& d) {
    const Complex sum_ac = a + c, gap_ac = a - c, sum_bd = b + d, gap_bd = b - d;
    a = sum_ac + sum_bd;
    c = sum_ac - sum_bd;
    b = {gap_ac.re + gap_bd.im, gap_ac.im - gap_bd.re};
    d = {gap_ac.re - gap_bd.im, gap_ac.im + gap_bd.re};
  }

  // Decimation in frequency. Storing b and c crosswise leaves the output in bit-reversed order.
  TSDEP_INLINE static void radix4(double* data, std::size_t size, const double* twiddles) {
    const std::size_t gap = size / 4 * kElement;
    for (double* at = data; at < data + gap; at += kElement, twiddles += 6) {
      Complex a = get(at), b = get(at + gap), c = get(at + 2 * gap), d = get(at + 3 * gap);
      butterfly(a, b, c, d);
      const Complex second = turned(c, twiddles + 2), third = turned(b, twiddles),
                    fourth = turned(d, twiddles + 4);
      put(at, a);
      put(at + gap, second);
      put(at + 2 * gap, third);
      put(at + 3 * gap, fourth);
    }
  }

  TSDEP_INLINE static void finish4(double* at, Complex a, Complex b, Complex c, Complex d) {
    butterfly(a, b, c, d);
    put(at, a);
    put(at + kElement, c);
    put(at + 2 * kElement, b);
    put(at + 3 * kElement, d);
  }

  TSDEP_INLINE static void finish8(double* at) {
    constexpr double kRoot = 0.70710678118654752440;
    Complex sums[4], gaps[4];
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k) {
      const Complex early = get(at + k * kElement), late = get(at + (k + 4) * kElement);
      sums[k] = early + late;
      gaps[k] = early - late;
    }
    finish4(at, sums[0], sums[1], sums[2], sums[3]);
    finish4(at + 4 * kElement, gaps[0],
            {(gaps[1].re + gaps[1].im) * kRoot, (gaps[1].im - gaps[1].re) * kRoot},
            {gaps[2].im, -gaps[2].re},
            {(gaps[3].im - gaps[3].re) * kRoot, (gaps[3].re + gaps[3].im) * -kRoot});
  }

  // The passes over `count` elements, from runs of `size` down to runs of `last`.
  TSDEP_INLINE static void descend(double* data, std::size_t count, std::size_t& size,
                                   std::size_t last, const double*& twiddles) {
    for (; size > last; twiddles += 6 * (size / 4), size /= 4) {
      for (std::size_t t = 0; t < count; t += size) radix4(data + t * kElement, size, twiddles);
    }
  }

  TSDEP_INLINE static void finish(double* data, std::size_t count, const double* twiddles) {
    std::size_t size = count;
    descend(data, count, size, 8, twiddles);
    for (double* at = data; at < data + count * kElement; at += size * kElement) {
      if (size == 8) {
        finish8(at);
      } else {
        finish4(at, get(at), get(at + kElement), get(at + 2 * kElement), get(at + 3 * kElement));
      }
    }
  }
};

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

void LaneFft::forward(double* data, std::size_t channels) const {
  vectorized([=, length = length_, first_twiddles = twiddles_.data()](auto simd) {
    using Steps = Passes<decltype(simd)>;
    for (std::size_t lane = 0; lane < channels; lane += simd.kLanes) {
      const double* twiddles = first_twiddles;
      std::size_t size = length;
      Steps::descend(data + lane, length, size, kResident, twiddles);
      for (std::size_t t = 0; t < length; t += size) {
        Steps::finish(data + t * kElement + lane, size, twiddles);
      }
    }
  });
}

}  // namespace tsdep::detail
