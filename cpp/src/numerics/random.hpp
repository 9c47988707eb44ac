// Seeded random numbers that are the same on every platform.
#pragma once

#include <cstddef>
#include <cstdint>

namespace tsdep::detail {

// xoshiro256++ (Blackman and Vigna). Give each parallel task its own `stream`, so that the draws do
// not depend on which thread runs it.
class Random {
 public:
  using result_type = std::uint64_t;

  Random(std::uint64_t seed, std::uint64_t stream);

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return UINT64_MAX; }
  result_type operator()();

  double uniform() { return static_cast<double>((*this)() >> 11) * 0x1p-53; }
  void fill_normal(double* out, std::size_t size);
  void fill_exponential(double* out, std::size_t size);

 private:
  std::uint64_t state_[4];
};

}  // namespace tsdep::detail
