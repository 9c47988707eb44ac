#include "independence/feature_correlations.hpp"

#include <algorithm>

#include "numerics/fft.hpp"
#include "numerics/parallel.hpp"
#include "tsdep/runtime.hpp"

namespace tsdep::detail {
namespace {

// For the transforms of y's features that are held at once, and again for the work in flight.
constexpr std::size_t kBudget = 40 << 20;
constexpr std::size_t kShortestParallel = 1 << 13;

// FFTW takes several times as long where the length has a large prime factor.
bool is_smooth(std::size_t n) {
  for (const std::size_t prime : {2, 3, 5, 7, 11, 13}) {
    while (n % prime == 0) n /= prime;
  }
  return n == 1;
}

void transform_feature(const Prepared& series, std::size_t feature, const RealFft& fft,
                       Buffer& out) {
  if (out.size() == 0) out = fft.buffer();
  if (series.is_single()) {
    std::copy_n(series.buffer.data(), series.n, out.data());
  } else {
    series.features.evaluate_one(series.values(), feature, out.data());
  }
  std::fill(out.data() + series.n, out.data() + out.size(), 0.0);
  fft.forward(out);
}

void correlate(const Buffer& x, const Buffer& y, const RealFft& fft, std::size_t n, Ends ends,
               Buffer& out) {
  if (out.size() == 0) out = fft.buffer();
  multiply_conjugate(x, y, out, fft.bins());
  fft.backward(out);
  vectorized([=, values = out.data(), length = fft.length()] {
    const double scale = 1.0 / length;
    for (std::size_t j = 0; j < length; ++j) values[j] *= scale;
    if (ends == Ends::zero || length == n) return;
    for (std::size_t j = 1; j < n; ++j) values[j] += values[length - n + j];
  });
}

}  // namespace

void for_each_feature_pair(const Prepared& x, const Prepared& y, Ends ends, double tolerance,
                           const std::function<void(const FeaturePair&)>& visit) {
  const std::size_t n = x.n;
  const RealFft fft(ends == Ends::circular && is_smooth(n) ? n : fast_length(2 * n - 1));
  const std::vector<std::size_t> counts =
      kept_pairs(x.features.variances, y.features.variances, tolerance);
  const bool parallel = n >= kShortestParallel;
  const std::size_t held = std::max<std::size_t>(2, kBudget / (sizeof(double) * fft.length()));
  const std::size_t batch = parallel ? std::min<std::size_t>(held, get_num_threads()) : 1;
  std::vector<Buffer> y_spectra(std::min(held, counts[0])), work(batch);
  Buffer x_spectrum;

  for (std::size_t first = 0; first < counts[0]; first += held) {
    const std::size_t group = std::min(held, counts[0] - first);
    const auto transform = [&](std::size_t i) {
      i == group ? transform_feature(x, 0, fft, x_spectrum)
                 : transform_feature(y, first + i, fft, y_spectra[i]);
    };
    parallel_for(group + 1, transform, parallel);
    for (std::size_t a = 0; a < counts.size() && counts[a] > first; ++a) {
      if (a > 0) transform_feature(x, a, fft, x_spectrum);
      const std::size_t last = std::min(first + group, counts[a]);
      for (std::size_t b = first; b < last; b += batch) {
        const std::size_t size = std::min(batch, last - b);
        parallel_for(size, [&](std::size_t i) {
          correlate(x_spectrum, y_spectra[b + i - first], fft, n, ends, work[i]);
        });
        for (std::size_t i = 0; i < size; ++i) {
          visit({a, b + i, work[i].data(), ends == Ends::zero ? fft.length() : n});
        }
      }
    }
  }
}

}  // namespace tsdep::detail
