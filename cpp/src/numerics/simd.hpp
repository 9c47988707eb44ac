// Vector code, written once and compiled for each instruction set.
#pragma once

#include <cstddef>
#include <cstdint>

#define TSDEP_INLINE [[gnu::always_inline]] inline

namespace tsdep::detail {

// False on other processors, and when the environment sets TSDEP_PORTABLE=1.
bool use_avx2();

#if defined(__x86_64__)
template <class Body>
[[gnu::target("avx2,fma"), gnu::flatten]] auto run_with_avx2(const Body& body) {
  const Body local = body;  // so that its captures can live in registers
  return local();
}
#endif

// Runs body() with the best instructions that this CPU has. The body and everything that it calls
// in the same translation unit are inlined into a copy for each instruction set, so no shared
// function is ever compiled with wider instructions. Keep bodies to plain loops and Packs.
template <class Body>
auto vectorized(const Body& body) {
#if defined(__x86_64__)
  if (use_avx2()) return run_with_avx2(body);
#endif
  return body();
}

// Four doubles with elementwise arithmetic. Packs must not cross a call that is not inlined,
// because the two instruction sets pass them differently.
inline constexpr std::size_t kLanes = 4;
using Pack = double __attribute__((vector_size(32)));
using PackBits = std::uint64_t __attribute__((vector_size(32)));
using UnalignedPack __attribute__((aligned(8))) = Pack;

TSDEP_INLINE Pack load(const double* from) { return *reinterpret_cast<const UnalignedPack*>(from); }
TSDEP_INLINE void store(double* to, const Pack& value) {
  *reinterpret_cast<UnalignedPack*>(to) = value;
}
#if defined(__clang__)
TSDEP_INLINE Pack broadcast(double value) { return value - Pack{}; }
#else
// GCC builds any other spelling from two halves, at the cost of a shuffle in the hottest loops.
TSDEP_INLINE Pack broadcast(double value) { return __builtin_shuffle(Pack{value}, PackBits{}); }
#endif
TSDEP_INLINE double lane_sum(const Pack& p) { return (p[0] + p[1]) + (p[2] + p[3]); }

inline constexpr std::size_t round_up_to_lanes(std::size_t count) {
  return (count + kLanes - 1) / kLanes * kLanes;
}

}  // namespace tsdep::detail
