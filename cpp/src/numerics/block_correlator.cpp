#include "numerics/block_correlator.hpp"

#include <cmath>

#include "numerics/require.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kElement = 2 * kLanes;
// The panels are read in turns, a few lines at a time, which the hardware does not foresee.
constexpr std::size_t kPrefetch = 32 * kElement;

// Blocks a power of two apart would all fall in the same sets of the cache.
std::size_t padded_size(std::size_t length) { return (length + 1) * kElement; }

std::size_t steps_for(std::size_t n, std::size_t hop) { return (n + 2 * hop - 1) / (2 * hop); }

// Longer blocks waste less on their overlap, but cost more to invert and to hold in the cache.
std::size_t cheapest_length(std::size_t n, std::size_t max_lag) {
  std::size_t best = 0;
  double least = HUGE_VAL;
  for (std::size_t length = 32; length <= 2048; length *= 2) {
    if (length <= 2 * max_lag) continue;
    const double passes = std::log2(length);
    const double cost = length * (steps_for(n, length - 2 * max_lag) * (1 + passes / 8) + passes);
    if (cost >= least) continue;
    least = cost;
    best = length;
  }
  return best;
}

// One frequency of one tile: sum over the entries of x conj(y), for each channel of x.
TSDEP_INLINE void multiply_entries(const double* x, const double* y, std::size_t entries,
                                   bool accumulate, double* out) {
  Pack re[kLanes] = {}, im[kLanes] = {};
  for (const double* end = x + entries * kElement; x < end; x += kElement, y += kElement) {
    __builtin_prefetch(x + kPrefetch);
    __builtin_prefetch(y + kPrefetch);
    const Pack y_re = load(y), y_im = load(y + kLanes);
    for (std::size_t a = 0; a < kLanes; ++a) {
      const Pack x_re = broadcast(x[a]), x_im = broadcast(x[kLanes + a]);
      re[a] += x_re * y_re;
      im[a] += x_im * y_re;
      re[a] += x_im * y_im;
      im[a] -= x_re * y_im;
    }
  }
  for (std::size_t a = 0; a < kLanes; ++a) {
    double* at = out + a * kElement;
    store(at, accumulate ? load(at) + re[a] : re[a]);
    store(at + kLanes, accumulate ? load(at + kLanes) + im[a] : im[a]);
  }
}

}  // namespace

BlockCorrelator::BlockCorrelator(std::size_t n, std::size_t max_lag, Ends ends)
    : n_(n),
      max_lag_(max_lag),
      ends_(ends),
      fft_(cheapest_length(n, max_lag)),
      half_fft_(fft_.length() / 2),
      hop_(fft_.length() - 2 * max_lag),
      steps_(steps_for(n, hop_)) {
  for (std::size_t k = 0; k <= fft_.length() / 4; ++k) {
    const double angle = 2 * kPi * k / fft_.length();
    turns_.insert(turns_.end(), {std::cos(angle), std::sin(angle)});
  }
}

void BlockCorrelator::gather(Side side, const Source& source, std::size_t block, std::size_t panels,
                             double* out) const {
  const std::size_t length = fft_.length(), stride = padded_size(length), first = block * hop_;
  const auto copy = [&](std::size_t from, std::size_t to, std::size_t count) {
    source(from, count, out + to * kElement, stride);
  };
  const auto blank = [&](std::size_t to, std::size_t count) {
    vectorized([=] {
      for (std::size_t p = 0; p < panels; ++p) {
        for (std::size_t t = to; t < to + count; ++t)
          store(out + p * stride + t * kElement, Pack{});
      }
    });
  };
  const auto start = static_cast<std::ptrdiff_t>(first);
  if (side == Side::x) {
    visit_window(start - static_cast<std::ptrdiff_t>(max_lag_), length, n_, ends_, copy, blank);
  } else {
    visit_window(start, length, std::min(n_, first + hop_), Ends::zero, copy, blank);
  }
}

// Only the real part of the complex correlation is wanted, so frequency N - k, conjugated, counts
// as a second entry of frequency k.
void BlockCorrelator::transform(Side side, const Source& source, std::size_t panels,
                                std::size_t first_step, std::size_t step_count,
                                double* spectra) const {
  const std::size_t length = fft_.length();
  Buffer work(panels * padded_size(length));
  for (std::size_t step = 0; step < step_count; ++step) {
    gather(side, source, 2 * (first_step + step), panels, work.data());
    gather(side, source, 2 * (first_step + step) + 1, panels, work.data() + kLanes);
    for (std::size_t p = 0; p < panels; ++p) {
      double* block = work.data() + p * padded_size(length);
      fft_.forward(block);
      vectorized([&, first = spectra + p * spectra_size(step_count) + step * kTile] {
        double* out = first;
        for (std::size_t k = 0; k <= length / 2; ++k, out += step_count * kTile) {
          const double* direct = block + fft_.position(k) * kElement;
          const double* mirror = block + fft_.position((length - k) & (length - 1)) * kElement;
          store(out, load(direct));
          store(out + kLanes, load(direct + kLanes));
          store(out + 2 * kLanes, load(mirror));
          store(out + 3 * kLanes, -load(mirror + kLanes));
        }
      });
    }
  }
}

// Frequency by frequency, so that the panels' entries are reused from the first-level cache.
void BlockCorrelator::multiply(const double* x_spectra, const double* y_spectra,
                               std::size_t step_count, const std::vector<Tile>& tiles,
                               bool accumulate, double* cross) const {
  vectorized(
      [=, &tiles, panel = spectra_size(step_count), tile_size = cross_size(), count = bins()] {
        for (std::size_t k = 0; k < count; ++k) {
          const std::size_t offset = k * step_count * kTile;
          double* out = cross + k * 2 * kTile;
          for (const Tile& tile : tiles) {
            multiply_entries(x_spectra + tile.x * panel + offset,
                             y_spectra + tile.y * panel + offset, 2 * step_count, accumulate, out);
            out += tile_size;
          }
        }
      });
}

// The results are real, so the even and the odd lags ride in one transform of half the length. Two
// channels could share one instead, but a pair's rounding would then depend on its neighbour. A
// forward transform stands in for the inverse, with time running backwards.
void BlockCorrelator::invert(const double* cross, Buffer& work, double* out) const {
  const std::size_t half = half_fft_.length();
  double* data = work.data();
  for (std::size_t a = 0; a < kLanes; ++a) {
    vectorized([=, turns = turns_.data(), bins = cross + a * kElement] {
      for (std::size_t k = 0; k <= half / 2; ++k) {
        const double *low = bins + k * 2 * kTile, *high = bins + (half - k) * 2 * kTile;
        const Pack even_re = load(low) + load(high), gap_re = load(low) - load(high);
        const Pack even_im = load(low + kLanes) - load(high + kLanes);
        const Pack gap_im = load(low + kLanes) + load(high + kLanes);
        const Pack cosine = broadcast(turns[2 * k]), sine = broadcast(turns[2 * k + 1]);
        const Pack odd_re = cosine * gap_re - sine * gap_im;
        const Pack odd_im = cosine * gap_im + sine * gap_re;
        double* mirror = data + ((half - k) & (half - 1)) * kElement;
        store(mirror, even_re + odd_im);
        store(mirror + kLanes, odd_re - even_im);
        store(data + k * kElement, even_re - odd_im);
        store(data + k * kElement + kLanes, odd_re + even_im);
      }
    });
    half_fft_.forward(data);
    vectorized([&, scale = 0.25 / half] {
      for (std::size_t m = 0; m <= 2 * max_lag_; ++m) {
        const double* at = data + half_fft_.position((half - m / 2) & (half - 1)) * kElement;
        store(out + m * kTile + a * kLanes, load(at + m % 2 * kLanes) * scale);
      }
    });
  }
}

}  // namespace tsdep::detail
