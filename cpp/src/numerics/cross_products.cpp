#include "numerics/cross_products.hpp"

#include <utility>

#include "numerics/fft.hpp"
#include "numerics/parallel.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kMostDirectLags = 96;
constexpr std::size_t kDirectBlock = 1024;
constexpr std::size_t kMostSegments = 16;
constexpr std::size_t kShortestSegment = 1 << 14;

void copy_window(View x, std::ptrdiff_t start, std::size_t length, Ends ends, double* out,
                 int power = 1) {
  visit_window(
      start, length, x.size(), ends,
      [&](std::size_t from, std::size_t to, std::size_t count) {
        std::copy_n(x.data() + from, count, out + to);
      },
      [&](std::size_t to, std::size_t count) { std::fill_n(out + to, count, 0.0); });
  for (int reached = 1; reached < power; reached *= 2) {
    vectorized([=] {
      for (std::size_t t = 0; t < length; ++t) out[t] *= out[t];
    });
  }
}

// For packs in which real and imaginary parts take turns.
template <class Pack, std::size_t... kLane>
TSDEP_INLINE Pack times_conjugate(const Pack& p, const Pack& q, std::index_sequence<kLane...>) {
  const Pack real{q[kLane / 2 * 2]...}, imaginary{q[kLane | 1]...}, swapped{p[kLane ^ 1]...};
  return p * real + swapped * imaginary * Pack{(kLane % 2 == 0 ? 1.0 : -1.0)...};
}

// The products at `count` lags from `first_lag` on, summed over a segment of y.
struct Lags {
  View x, y;
  std::ptrdiff_t first_lag;
  std::size_t count;
  Ends ends;
  int power = 1;

  // Lag kPanel m + r is y, moved by m panels, against x moved by r. Each load then serves several.
  void add_directly(std::size_t first, std::size_t last, double* out) const {
    const std::size_t moves = round_up(count, kPanel) / kPanel, reach = (moves - 1) * kPanel;
    const std::size_t most = round_up(std::min(kDirectBlock, last - first), kPanel);
    Buffer work(2 * most + 4 * reach + 2 * kPanel);
    double *padded = work.data(), *window = padded + most + 2 * reach;
    double* sums = window + most + reach + kPanel;
    std::fill_n(sums, moves * kPanel, 0.0);
    for (std::size_t t = first; t < last; t += kDirectBlock) {
      const std::size_t length = std::min(kDirectBlock, last - t);
      const std::size_t terms = round_up(length, kPanel) + reach;
      copy_window(y.slice(t, length), -static_cast<std::ptrdiff_t>(reach), terms + reach,
                  Ends::zero, padded, power);
      copy_window(x, first_lag + static_cast<std::ptrdiff_t>(t), terms + kPanel, ends, window,
                  power);
      add_dot_products({padded, moves, kPanel}, {window, kPanel, 1}, terms, sums);
    }
    for (std::size_t k = 0; k < count; ++k)
      out[k] += sums[reach - k / kPanel * kPanel + k % kPanel];
  }

  // Overlap-save, with the cross-spectra summed over the blocks before one inverse transform.
  void add_by_fft(const RealFft& fft, std::size_t first, std::size_t last, double* out) const {
    const std::size_t hop = fft.length() - count + 1;
    Buffer wide = fft.buffer(), narrow = fft.buffer(), total = fft.buffer();
    for (std::size_t t = first; t < last; t += hop) {
      check_interrupt();
      const std::size_t length = std::min(hop, last - t);
      copy_window(x, first_lag + static_cast<std::ptrdiff_t>(t), fft.length(), ends, wide.data(),
                  power);
      copy_window(y.slice(t, length), 0, fft.length(), Ends::zero, narrow.data(), power);
      fft.forward(wide);
      fft.forward(narrow);
      multiply_conjugate(wide, narrow, total, fft.bins(), t > first);
    }
    fft.backward(total);
    for (std::size_t k = 0; k < count; ++k) out[k] += total[k] / fft.length();
  }

  std::vector<double> sum(bool directly) const {
    const std::size_t n = y.size();
    std::size_t length = 1024;
    while (length < 8 * count) length *= 2;
    const RealFft fft(directly || length < n + count ? length : fast_length(n + count - 1));
    const std::size_t hop = directly ? kDirectBlock : fft.length() - count + 1;
    const std::size_t wanted = std::max(kShortestSegment, n / kMostSegments);
    const std::size_t segment = (wanted + hop - 1) / hop * hop;
    Matrix parts((n + segment - 1) / segment, count);
    parallel_ranges(n, segment, [&](std::size_t first, std::size_t last) {
      double* out = parts.row(first / segment);
      directly ? add_directly(first, last, out) : add_by_fft(fft, first, last, out);
    });
    for (std::size_t part = 1; part < parts.rows; ++part) {
      for (std::size_t k = 0; k < count; ++k) parts(0, k) += parts(part, k);
    }
    parts.values.resize(count);
    return std::move(parts.values);
  }
};

}  // namespace

std::vector<double> cross_products(View x, View y, std::size_t max_lag, Ends ends, int power) {
  const Lags lags{x, y, -static_cast<std::ptrdiff_t>(max_lag), 2 * max_lag + 1, ends, power};
  return lags.sum(lags.count <= kMostDirectLags);
}

std::vector<std::vector<double>> all_cross_products(const std::vector<View>& x,
                                                    const std::vector<View>& y,
                                                    std::size_t max_lag) {
  std::size_t n = 0;
  for (const View one : x) n = std::max(n, one.size());
  // With few lags, short transforms cost less than whole ones save.
  const bool whole = 2 * max_lag >= kMostDirectLags && 64 * max_lag >= n;
  const RealFft fft(fast_length(n + max_lag));
  // A very long transform has threads of its own, and one at a time saves memory.
  const bool parallel = whole && n >= kShortestSegment && !fft.is_parallel();
  std::vector<Buffer> spectra(x.size());
  const auto transform = [&](View series) {
    return whole && !series.empty() ? fft.transform(series) : Buffer();
  };
  parallel_for(x.size(), [&](std::size_t i) { spectra[i] = transform(x[i]); }, parallel);
  std::vector<std::vector<double>> all(x.size() * y.size());
  const auto multiply = [&](std::size_t j) {
    Buffer own = transform(y[j]);
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (x[i].empty() || y[j].empty()) continue;
      std::vector<double>& out = all[i * y.size() + j];
      if (!whole) {
        out = cross_products(x[i], y[j], max_lag, Ends::zero);
        continue;
      }
      Buffer cross = fft.buffer();
      multiply_conjugate(spectra[i], own, cross, fft.bins());
      fft.backward(cross);
      out.resize(2 * max_lag + 1);
      for (std::size_t m = 0; m < out.size(); ++m) {
        out[m] = cross[m < max_lag ? fft.length() + m - max_lag : m - max_lag] / fft.length();
      }
    }
  };
  parallel_for(y.size(), multiply, parallel);
  return all;
}

std::vector<double> lagged_products(View x, std::size_t last_lag) {
  return Lags{x, x, 0, last_lag + 1, Ends::zero}.sum(true);
}

std::vector<double> circular_filter(View x, View taps) {
  const std::size_t n = x.size();
  std::size_t length = 256;
  while (length < 8 * taps.size()) length *= 2;
  const RealFft fft(std::min(length, fast_length(n + taps.size() - 1)));
  const std::size_t hop = fft.length() - taps.size() + 1;
  const Buffer response = fft.transform(taps);
  Buffer block = fft.buffer();
  std::vector<double> result(n);
  for (std::size_t t = 0; t < n; t += hop) {
    copy_window(x, static_cast<std::ptrdiff_t>(t), fft.length(), Ends::circular, block.data());
    fft.forward(block);
    multiply_conjugate(block, response, block, fft.bins());
    fft.backward(block);
    const double scale = 1.0 / fft.length();
    for (std::size_t k = 0; k < std::min(hop, n - t); ++k) result[t + k] = block[k] * scale;
  }
  return result;
}

void multiply_conjugate(const Buffer& a, const Buffer& b, Buffer& out, std::size_t count,
                        bool accumulate) {
  vectorized([=, left = a.data(), right = b.data(), to = out.data()](auto simd) {
    std::size_t i = 0;
    for (; i + simd.kLanes <= 2 * count; i += simd.kLanes) {
      const auto product = times_conjugate(simd.load(left + i), simd.load(right + i),
                                           std::make_index_sequence<decltype(simd)::kLanes>());
      store(to + i, accumulate ? simd.load(to + i) + product : product);
    }
    for (; i < 2 * count; i += 2) {
      const double re = left[i] * right[i] + left[i + 1] * right[i + 1];
      const double im = left[i + 1] * right[i] - left[i] * right[i + 1];
      to[i] = accumulate ? to[i] + re : re;
      to[i + 1] = accumulate ? to[i + 1] + im : im;
    }
  });
}

}  // namespace tsdep::detail
