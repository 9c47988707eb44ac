// Vector code, written once for any width and compiled for each instruction set.
#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

#define TSDEP_INLINE [[gnu::always_inline]] inline
// The same for a lambda that takes or returns a pack; it follows the parameters.
#define TSDEP_INLINED __attribute__((always_inline))

namespace tsdep::detail {

enum class InstructionSet { portable, avx2, avx512 };

// The best that the processor has, and that TSDEP_INSTRUCTION_SET and TSDEP_PORTABLE allow.
extern const InstructionSet instruction_set;
const char* instruction_set_name();

// Data that kernels share is laid out in groups of this many doubles, which every width divides.
// It is the same on all machines, so prepared series can travel between them.
inline constexpr std::size_t kPanel = 8;

inline constexpr std::size_t round_up(std::size_t count, std::size_t unit) {
  return (count + unit - 1) / unit * unit;
}

// Spelled out, because GCC loses a vector's size where it depends on a template's argument.
template <std::size_t kWidth>
struct PackTypes;
template <>
struct PackTypes<2> {
  using Pack = double __attribute__((vector_size(16)));
  using Bits = std::uint64_t __attribute__((vector_size(16)));
};
template <>
struct PackTypes<4> {
  using Pack = double __attribute__((vector_size(32)));
  using Bits = std::uint64_t __attribute__((vector_size(32)));
};
template <>
struct PackTypes<8> {
  using Pack = double __attribute__((vector_size(64)));
  using Bits = std::uint64_t __attribute__((vector_size(64)));
};

// A pack is kWidth doubles with elementwise arithmetic. It must not cross a call that is not
// inlined, because each instruction set passes it in its own way.
template <std::size_t kWidth>
struct Simd {
  static constexpr std::size_t kLanes = kWidth;
  using Pack = typename PackTypes<kWidth>::Pack;
  using Bits = typename PackTypes<kWidth>::Bits;
  using Unaligned __attribute__((aligned(8))) = Pack;

  TSDEP_INLINE static Pack load(const double* from) {
    return *reinterpret_cast<const Unaligned*>(from);
  }

  TSDEP_INLINE static Pack broadcast(double value) {
#if defined(__clang__)
    return value - Pack{};
#else
    // GCC builds any other spelling from halves, at the cost of a shuffle in the hottest loops.
    return __builtin_shuffle(Pack{value}, Bits{});
#endif
  }

  TSDEP_INLINE static void store(double* to, const Pack& value) {
    *reinterpret_cast<Unaligned*>(to) = value;
  }

  // 0, 1, 2, ...
  TSDEP_INLINE static Pack lane_numbers() {
    static constexpr double kNumbers[kPanel] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(kNumbers);
  }

  // The `count` values before `end`, and zeros before them. A whole pack must lie there.
  TSDEP_INLINE static Pack load_last(const double* end, std::size_t count) {
    static constexpr double kRamp[] = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1};
    return load(kRamp + kPanel - kLanes + count) > Pack{} ? load(end - kLanes) : Pack{};
  }
};

template <class Tag>
using PackOf = typename Tag::Pack;
template <class Pack>
using SimdOf = Simd<sizeof(Pack) / sizeof(double)>;

template <class Pack>
TSDEP_INLINE void store(double* to, const Pack& value) {
  SimdOf<Pack>::store(to, value);
}

template <class Pack>
TSDEP_INLINE Pack pack_min(const Pack& a, const Pack& b) {
  return a < b ? a : b;
}
template <class Pack>
TSDEP_INLINE Pack pack_max(const Pack& a, const Pack& b) {
  return a > b ? a : b;
}
template <class Pack>
TSDEP_INLINE Pack pack_abs(const Pack& a) {
  return (Pack)((typename SimdOf<Pack>::Bits)a & 0x7fffffffffffffff);
}

// Combines the lanes, half against half.
template <class Pack, class Combine>
TSDEP_INLINE double fold_lanes(Pack p, const Combine& combine) {
  constexpr std::size_t kHalf = SimdOf<Pack>::kLanes / 2;
  if constexpr (kHalf == 1) {
    return combine(p[0], p[1]);
  } else {
    typename Simd<kHalf>::Pack low, high;
    __builtin_memcpy(&low, &p, sizeof low);
    __builtin_memcpy(&high, reinterpret_cast<const char*>(&p) + sizeof low, sizeof high);
    return fold_lanes(combine(low, high), combine);
  }
}

template <class Pack>
TSDEP_INLINE double lane_sum(const Pack& p) {
  return fold_lanes(p, [](const auto& a, const auto& b) TSDEP_INLINED { return a + b; });
}
template <class Pack>
TSDEP_INLINE double lane_min(const Pack& p) {
  return fold_lanes(p, [](const auto& a, const auto& b) TSDEP_INLINED { return pack_min(a, b); });
}
template <class Pack>
TSDEP_INLINE double lane_max(const Pack& p) {
  return fold_lanes(p, [](const auto& a, const auto& b) TSDEP_INLINED { return pack_max(a, b); });
}

#if defined(__x86_64__)
// The copies let the captures live in registers.
template <class Body, class... Tag>
[[gnu::target("avx2,fma"), gnu::flatten]] auto run_with_avx2(const Body& body, Tag... tag) {
  const Body local = body;
  return local(tag...);
}

template <class Body>
[[gnu::target("avx512f,avx512dq,avx512vl,avx512bw,fma"), gnu::flatten]] auto run_with_avx512(
    const Body& body) {
  const Body local = body;
  return local(Simd<8>());
}
#endif

// Runs the body with the best instructions that this CPU has. It and everything that it calls in
// the same translation unit are inlined into a copy for each instruction set, so no shared function
// is ever compiled with wider instructions.
//
// A body that takes a Simd works on packs of that width. One that takes nothing is plain loops for
// the compiler to vectorise; those wait on memory, and get no AVX-512 copy.
template <class Body>
auto vectorized(const Body& body) {
  if constexpr (std::is_invocable_v<Body>) {
#if defined(__x86_64__)
    if (instruction_set != InstructionSet::portable) return run_with_avx2(body);
#endif
    return body();
  } else {
#if defined(__x86_64__)
    if (instruction_set == InstructionSet::avx512) return run_with_avx512(body);
    if (instruction_set == InstructionSet::avx2) return run_with_avx2(body, Simd<4>());
#endif
    return body(Simd<2>());
  }
}

}  // namespace tsdep::detail
