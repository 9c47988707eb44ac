#include "numerics/vector_math.hpp"

#include <algorithm>
#include <cstdlib>
#include <string_view>

#include "numerics/pack_math.hpp"

namespace tsdep::detail {
namespace {

bool detect_avx2() {
  const char* portable = std::getenv("TSDEP_PORTABLE");
  if (portable != nullptr && *portable != '\0' && std::string_view(portable) != "0") return false;
#if defined(__x86_64__)
  __builtin_cpu_init();
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return false;
#endif
}

const bool avx2_in_use = detect_avx2();

template <class PackTerm, class Term>
TSDEP_INLINE double reduce(std::size_t size, const PackTerm& pack_term, const Term& term) {
  Pack sums[4] = {};
  std::size_t i = 0;
  for (; i + 4 * kLanes <= size; i += 4 * kLanes) {
    for (std::size_t k = 0; k < 4; ++k) pack_term(sums[k], i + k * kLanes);
  }
  for (; i + kLanes <= size; i += kLanes) pack_term(sums[0], i);
  double total = lane_sum((sums[0] + sums[1]) + (sums[2] + sums[3]));
  for (; i < size; ++i) total += term(i);
  return total;
}

// A tile of dot products that stays in registers.
template <std::size_t kRowsA, std::size_t kRowsB>
TSDEP_INLINE void dot_tile(Rows a, Rows b, std::size_t i, std::size_t j, std::size_t length,
                           double* out) {
  const double* left = a.data + i * a.stride;
  const double* right = b.data + j * b.stride;
  Pack sums[kRowsA][kRowsB] = {};
  std::size_t t = 0;
  for (; t + kLanes <= length; t += kLanes) {
    for (std::size_t r = 0; r < kRowsA; ++r) {
      const Pack value = load(left + r * a.stride + t);
      for (std::size_t c = 0; c < kRowsB; ++c) sums[r][c] += value * load(right + c * b.stride + t);
    }
  }
  for (std::size_t r = 0; r < kRowsA; ++r) {
    for (std::size_t c = 0; c < kRowsB; ++c) {
      double total = lane_sum(sums[r][c]);
      for (std::size_t s = t; s < length; ++s) {
        total += left[r * a.stride + s] * right[c * b.stride + s];
      }
      out[(i + r) * b.count + j + c] += total;
    }
  }
}

template <std::size_t kRowsA, std::size_t kRowsB>
TSDEP_INLINE void dot_strip(Rows a, Rows b, std::size_t i, std::size_t length, double* out) {
  std::size_t j = 0;
  for (; j + kRowsB <= b.count; j += kRowsB) dot_tile<kRowsA, kRowsB>(a, b, i, j, length, out);
  for (; j + 2 <= b.count; j += 2) dot_tile<kRowsA, 2>(a, b, i, j, length, out);
  if (j < b.count) dot_tile<kRowsA, 1>(a, b, i, j, length, out);
}

template <class Function>
void map_packs(const double* in, double* out, std::size_t size, const Function& function) {
  vectorized([=] {
    std::size_t i = 0;
    for (; i + kLanes <= size; i += kLanes) function(in + i, out + i);
    if (i == size) return;
    double rest[kLanes] = {1, 1, 1, 1};
    std::copy(in + i, in + size, rest);
    function(rest, rest);
    std::copy(rest, rest + (size - i), out + i);
  });
}

}  // namespace

bool use_avx2() { return avx2_in_use; }

double sum(View values) {
  const double* x = values.data();
  return vectorized([=] {
    return reduce(
        values.size(), [=](Pack& total, std::size_t i) { total += load(x + i); },
        [=](std::size_t i) { return x[i]; });
  });
}

double dot(const double* a, const double* b, std::size_t size) {
  return vectorized([=] {
    return reduce(
        size, [=](Pack& total, std::size_t i) { total += load(a + i) * load(b + i); },
        [=](std::size_t i) { return a[i] * b[i]; });
  });
}

void add_dot_products(Rows a, Rows b, std::size_t length, double* out) {
  vectorized([=] {
    std::size_t i = 0;
    for (; i + 4 <= a.count; i += 4) dot_strip<4, 3>(a, b, i, length, out);
    for (; i + 2 <= a.count; i += 2) dot_strip<2, 4>(a, b, i, length, out);
    if (i < a.count) dot_strip<1, 8>(a, b, i, length, out);
  });
}

void exp_each(const double* in, double* out, std::size_t size) {
  map_packs(in, out, size, [](const double* from, double* to) { store(to, pack_exp(load(from))); });
}

void log_each(const double* in, double* out, std::size_t size) {
  map_packs(in, out, size, [](const double* from, double* to) { store(to, pack_log(load(from))); });
}

}  // namespace tsdep::detail
