// exp and log of packs, for use inside vectorized() bodies.
#pragma once

#include "numerics/simd.hpp"

namespace tsdep::detail {

// log 2, split so that its product with a small integer is exact.
inline constexpr double kLog2High = 0x1.62e42fee00000p-1;
inline constexpr double kLog2Low = 0x1.a39ef35793c76p-33;
// Adding this rounds to an integer, and leaves that integer in the low bits.
inline constexpr double kRounder = 0x1.8p52;

// Arguments are clamped to [-708, 709].
template <class Pack>
TSDEP_INLINE Pack pack_exp(const Pack& argument) {
  using Lanes = SimdOf<Pack>;
  using Bits = typename Lanes::Bits;
  const Pack x = pack_min(Lanes::broadcast(709.0), pack_max(Lanes::broadcast(-708.0), argument));
  const Pack shifted = x * 1.4426950408889634 + kRounder;
  const Pack power = shifted - kRounder;
  const Pack r = (x - power * kLog2High) - power * kLog2Low;
  // Taylor's series to degree 13, in two chains for the pipeline's sake.
  const Pack s = r * r;
  Pack even = s * (1.0 / 479001600) + 1.0 / 3628800;
  Pack odd = s * (1.0 / 6227020800) + 1.0 / 39916800;
  even = even * s + 1.0 / 40320;
  odd = odd * s + 1.0 / 362880;
  even = even * s + 1.0 / 720;
  odd = odd * s + 1.0 / 5040;
  even = even * s + 1.0 / 24;
  odd = odd * s + 1.0 / 120;
  even = even * s + 0.5;
  odd = odd * s + 1.0 / 6;
  const Pack series = 1.0 + (r + s * (even + r * odd));
  return series * (Pack)(((Bits)shifted + 1023) << 52);
}

// For positive, normal numbers.
template <class Pack>
TSDEP_INLINE Pack pack_log(const Pack& x) {
  using Bits = typename SimdOf<Pack>::Bits;
  // x = m 2^e with m in [sqrt(1/2), sqrt 2), and log m = 2 atanh((m - 1) / (m + 1)).
  constexpr std::uint64_t kOne = 0x3ff0000000000000;
  constexpr std::uint64_t kRootHalf = 0x3fe6a09e667f3bcd;
  const Bits moved = (Bits)x + (kOne - kRootHalf);
  const Pack e = (Pack)((moved >> 52) | 0x4330000000000000) - (0x1p52 + 1023);
  const Pack m = (Pack)((moved & 0x000fffffffffffff) + kRootHalf);
  const Pack z = (m - 1.0) / (m + 1.0);
  const Pack s = z * z;
  const Pack t = s * s;
  Pack low = t * (2.0 / 19) + 2.0 / 15;
  Pack high = t * (2.0 / 21) + 2.0 / 17;
  low = low * t + 2.0 / 11;
  high = high * t + 2.0 / 13;
  low = low * t + 2.0 / 7;
  high = high * t + 2.0 / 9;
  low = low * t + 2.0 / 3;
  high = high * t + 2.0 / 5;
  return e * kLog2High + (2.0 * z + (z * s * (low + s * high) + e * kLog2Low));
}

}  // namespace tsdep::detail
