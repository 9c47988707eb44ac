#include "numerics/vector_math.hpp"

#include <algorithm>

#include "numerics/pack_math.hpp"

namespace tsdep::detail {
namespace {

// The sum of term(read), where read(array) gives a pack of the array.
template <class Lanes, class Term>
TSDEP_INLINE double reduce(Lanes simd, std::size_t size, const Term& term) {
  const auto term_at = [&](std::size_t i) TSDEP_INLINED {
    return term([&](const double* array) TSDEP_INLINED { return simd.load(array + i); });
  };
  if (size < simd.kLanes) {
    double total = 0;
    for (std::size_t i = 0; i < size; ++i) total += term([i](const double* x) { return x[i]; });
    return total;
  }
  PackOf<Lanes> sums[4] = {};
  std::size_t i = 0;
  for (; i + 4 * simd.kLanes <= size; i += 4 * simd.kLanes) {
    for (std::size_t k = 0; k < 4; ++k) sums[k] += term_at(i + k * simd.kLanes);
  }
  for (; i + simd.kLanes <= size; i += simd.kLanes) sums[0] += term_at(i);
  sums[1] += term([&](const double* array)
                      TSDEP_INLINED { return simd.load_last(array + size, size - i); });
  return lane_sum((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

// A tile of dot products that stays in registers. The rows are at least a pack long.
template <class Lanes, std::size_t kRowsA, std::size_t kRowsB>
TSDEP_INLINE void dot_tile(Rows a, Rows b, std::size_t i, std::size_t j, std::size_t length,
                           double* out) {
  using Pack = PackOf<Lanes>;
  const double* left = a.data + i * a.stride;
  const double* right = b.data + j * b.stride;
  Pack sums[kRowsA][kRowsB];
  const std::size_t rest = (length - 1) % Lanes::kLanes + 1;
  for (std::size_t r = 0; r < kRowsA; ++r) {
    const Pack value = Lanes::load_last(left + r * a.stride + length, rest);
    for (std::size_t c = 0; c < kRowsB; ++c) {
      sums[r][c] = value * Lanes::load(right + c * b.stride + length - Lanes::kLanes);
    }
  }
  for (std::size_t t = 0; t < length - rest; t += Lanes::kLanes) {
    for (std::size_t r = 0; r < kRowsA; ++r) {
      const Pack value = Lanes::load(left + r * a.stride + t);
      for (std::size_t c = 0; c < kRowsB; ++c) {
        sums[r][c] += value * Lanes::load(right + c * b.stride + t);
      }
    }
  }
  double totals[kRowsA][kRowsB];
#pragma GCC unroll 4
  for (std::size_t r = 0; r < kRowsA; ++r) {
#pragma GCC unroll 8
    for (std::size_t c = 0; c < kRowsB; ++c) totals[r][c] = lane_sum(sums[r][c]);
  }
  for (std::size_t r = 0; r < kRowsA; ++r) {
    for (std::size_t c = 0; c < kRowsB; ++c) out[(i + r) * b.count + j + c] += totals[r][c];
  }
}

template <class Lanes, std::size_t kRowsA, std::size_t kRowsB>
TSDEP_INLINE void dot_strip(Rows a, Rows b, std::size_t i, std::size_t length, double* out) {
  std::size_t j = 0;
  for (; j + kRowsB <= b.count; j += kRowsB) {
    dot_tile<Lanes, kRowsA, kRowsB>(a, b, i, j, length, out);
  }
  for (; j + 2 <= b.count; j += 2) dot_tile<Lanes, kRowsA, 2>(a, b, i, j, length, out);
  if (j < b.count) dot_tile<Lanes, kRowsA, 1>(a, b, i, j, length, out);
}

template <class Function>
void map_packs(const double* in, double* out, std::size_t size, const Function& function) {
  vectorized([=](auto simd) {
    std::size_t i = 0;
    for (; i + simd.kLanes <= size; i += simd.kLanes) store(out + i, function(simd.load(in + i)));
    if (i == size) return;
    double rest[kPanel] = {1, 1, 1, 1, 1, 1, 1, 1};
    std::copy(in + i, in + size, rest);
    store(rest, function(simd.load(rest)));
    std::copy(rest, rest + (size - i), out + i);
  });
}

}  // namespace

double sum(View values) {
  return vectorized([x = values.data(), size = values.size()](auto simd) {
    return reduce(simd, size, [=](const auto& read) TSDEP_INLINED { return read(x); });
  });
}

double dot(const double* a, const double* b, std::size_t size) {
  return vectorized([=](auto simd) {
    return reduce(simd, size, [=](const auto& read) TSDEP_INLINED { return read(a) * read(b); });
  });
}

void add_dot_products(Rows a, Rows b, std::size_t length, double* out) {
  if (length < kPanel) {
    for (std::size_t i = 0; i < a.count * b.count; ++i) {
      out[i] += dot(a.data + i / b.count * a.stride, b.data + i % b.count * b.stride, length);
    }
    return;
  }
  vectorized([=](auto simd) {
    using Lanes = decltype(simd);
    // AVX-512 has twice as many registers.
    constexpr std::size_t kColumns = Lanes::kLanes == 8 ? 4 : 3;
    std::size_t i = 0;
    for (; i + 4 <= a.count; i += 4) dot_strip<Lanes, 4, kColumns>(a, b, i, length, out);
    for (; i + 2 <= a.count; i += 2) dot_strip<Lanes, 2, 4>(a, b, i, length, out);
    if (i < a.count) dot_strip<Lanes, 1, 8>(a, b, i, length, out);
  });
}

void add_outer_products(Rows a, Rows b, double* out) {
  vectorized([=](auto simd) {
    for (std::size_t j = 0; j < b.stride; j += simd.kLanes) {
      for (std::size_t i = 0; i < a.stride; i += kPanel) {
        PackOf<decltype(simd)> sums[kPanel];
        for (std::size_t k = 0; k < kPanel; ++k) sums[k] = simd.load(out + (i + k) * b.stride + j);
        for (std::size_t t = 0; t < a.count; ++t) {
          const auto right = simd.load(b.data + t * b.stride + j);
          for (std::size_t k = 0; k < kPanel; ++k) sums[k] += a.data[t * a.stride + i + k] * right;
        }
        for (std::size_t k = 0; k < kPanel; ++k) store(out + (i + k) * b.stride + j, sums[k]);
      }
    }
  });
}

void exp_each(const double* in, double* out, std::size_t size) {
  map_packs(in, out, size, [](const auto& x) TSDEP_INLINED { return pack_exp(x); });
}

void log_each(const double* in, double* out, std::size_t size) {
  map_packs(in, out, size, [](const auto& x) TSDEP_INLINED { return pack_log(x); });
}

}  // namespace tsdep::detail
