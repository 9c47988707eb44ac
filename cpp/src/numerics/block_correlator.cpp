#include "numerics/block_correlator.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/require.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kElement = LaneFft::kElement, kGroup = BlockCorrelator::kGroup;
// The panels are read in turns, a few lines at a time, which the hardware does not foresee.
constexpr std::size_t kBlocksAhead = 24;

// Blocks a power of two apart would all fall in the same sets of the cache.
std::size_t padded_size(std::size_t length) { return (length + 1) * kElement; }

std::size_t blocks_for(std::size_t n, std::size_t hop) { return (n + hop - 1) / hop; }

// Longer blocks waste less on their overlap, but cost more to invert and to hold in the cache.
std::size_t cheapest_length(std::size_t n, std::size_t max_lag) {
  std::size_t best = 0;
  double least = HUGE_VAL;
  for (std::size_t length = 32; length <= std::max<std::size_t>(2048, 5 * max_lag); length *= 2) {
    if (length <= 2 * max_lag) continue;
    // Once the overlap is a small part, the cache matters more.
    if (length > 256 && length > 24 * max_lag) break;
    const double passes = std::log2(length);
    const double cost =
        length * (blocks_for(n, length - 2 * max_lag) * (0.5 + passes / 16) + passes);
    if (cost >= least) continue;
    least = cost;
    best = length;
  }
  return best;
}

// One frequency of one tile, for a pack of y's channels: the sum over the blocks of x conj(y).
template <class Lanes>
TSDEP_INLINE void multiply_blocks(Lanes simd, const double* x, const double* y, std::size_t blocks,
                                  bool accumulate, double* out, std::size_t row_stride) {
  using Pack = PackOf<Lanes>;
  Pack re[kGroup] = {}, im[kGroup] = {};
  for (const double* end = y + blocks * kElement; y < end; x += 2 * kGroup, y += kElement) {
    const Pack y_re = simd.load(y), y_im = simd.load(y + kPanel);
    __builtin_prefetch(x + kBlocksAhead * 2 * kGroup);
    __builtin_prefetch(y + kBlocksAhead * kElement);
    __builtin_prefetch(y + kBlocksAhead * kElement + kPanel);
    for (std::size_t a = 0; a < kGroup; ++a) {
      const Pack x_re = simd.broadcast(x[a]), x_im = simd.broadcast(x[kGroup + a]);
      re[a] += x_re * y_re;
      im[a] += x_im * y_re;
      re[a] += x_im * y_im;
      im[a] -= x_re * y_im;
    }
  }
  for (std::size_t a = 0; a < kGroup; ++a) {
    double* at = out + a * row_stride;
    store(at, accumulate ? simd.load(at) + re[a] : re[a]);
    store(at + kPanel, accumulate ? simd.load(at + kPanel) + im[a] : im[a]);
  }
}

// Writes the spectra of the two blocks in one transform, kRun channels together. They keep factors
// of 2 and of 2 i, which come to 4 in every product.
template <std::size_t kRun>
void part_blocks(const LaneFft& fft, const double* data, std::size_t channels, std::size_t block,
                 std::size_t block_count, double* panel) {
  vectorized([=, &fft, length = fft.length(), both = block + 1 < block_count](auto widest) {
    constexpr Simd<std::min(decltype(widest)::kLanes, kRun)> simd;
    const std::size_t row = block_count * 2 * kRun, run_size = (length / 2 + 1) * row;
    for (std::size_t k = 0; k <= length / 2; ++k) {
      const double* direct = data + fft.position(k) * kElement;
      const double* mirror = data + fft.position((length - k) & (length - 1)) * kElement;
      for (std::size_t lane = 0; lane < channels; lane += simd.kLanes) {
        double* out = panel + lane / kRun * run_size + k * row + block * 2 * kRun + lane % kRun;
        // The rows lie too far apart for the hardware to fetch the next ones.
        __builtin_prefetch(out + 4 * row, 1);
        __builtin_prefetch(out + 4 * row + 2 * kRun, 1);
        if (kRun == kPanel) __builtin_prefetch(out + 4 * row + kRun, 1);
        if (kRun == kPanel) __builtin_prefetch(out + 4 * row + 3 * kRun, 1);
        const auto re = simd.load(direct + lane), im = simd.load(direct + kPanel + lane);
        const auto mirror_re = simd.load(mirror + lane);
        const auto mirror_im = simd.load(mirror + kPanel + lane);
        store(out, re + mirror_re);
        store(out + kRun, im - mirror_im);
        if (!both) continue;
        store(out + 2 * kRun, re - mirror_re);
        store(out + 3 * kRun, im + mirror_im);
      }
    }
  });
}

}  // namespace

BlockCorrelator::BlockCorrelator(std::size_t n, std::size_t max_lag, Ends ends)
    : n_(n),
      max_lag_(max_lag),
      ends_(ends),
      fft_(cheapest_length(n, max_lag)),
      half_fft_(fft_.length() / 2),
      hop_(fft_.length() - 2 * max_lag),
      blocks_(blocks_for(n, hop_)) {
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
    for (std::size_t p = 0; p < panels; ++p) {
      for (std::size_t t = to; t < to + count; ++t) {
        std::fill_n(out + p * stride + t * kElement, kPanel, 0.0);
      }
    }
  };
  const auto start = static_cast<std::ptrdiff_t>(first);
  if (side == Side::x) {
    visit_window(start - static_cast<std::ptrdiff_t>(max_lag_), length, n_, ends_, copy, blank);
  } else {
    visit_window(start, length, std::min(n_, first + hop_), Ends::zero, copy, blank);
  }
}

// Two neighbouring blocks ride in one complex FFT, as its real and imaginary parts.
void BlockCorrelator::transform(Side side, const Source& source, std::size_t channels,
                                std::size_t first_block, std::size_t block_count,
                                double* spectra) const {
  const std::size_t length = fft_.length(), panels = round_up(channels, kPanel) / kPanel;
  Buffer work(panels * padded_size(length));
  for (std::size_t block = 0; block < block_count; block += 2) {
    gather(side, source, first_block + block, panels, work.data());
    gather(side, source, first_block + block + 1, panels, work.data() + kPanel);
    for (std::size_t p = 0; p < panels; ++p) {
      double* data = work.data() + p * padded_size(length);
      const std::size_t wanted = std::min(kPanel, channels - p * kPanel);
      fft_.forward(data, wanted);
      double* panel = spectra + p * spectra_size(block_count);
      if (side == Side::x) {
        part_blocks<kGroup>(fft_, data, wanted, block, block_count, panel);
      } else {
        part_blocks<kPanel>(fft_, data, wanted, block, block_count, panel);
      }
    }
  }
}

// Frequency by frequency, so that the panels' blocks are reused from the first-level cache.
void BlockCorrelator::multiply(const double* x_spectra, const double* y_spectra,
                               std::size_t block_count, const std::vector<Tile>& tiles,
                               bool accumulate, double* cross) const {
  vectorized([=, &tiles, panel = spectra_size(block_count), count = bins()](auto simd) {
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t offset = k * block_count * kElement;
      double* out = cross + k * kElement;
      for (const Tile& tile : tiles) {
        const double* x = x_spectra + (tile.x * panel + offset) / (kPanel / kGroup);
        const double* y = y_spectra + tile.y * panel + offset;
        for (std::size_t lane = 0; lane < tile.columns; lane += simd.kLanes) {
          multiply_blocks(simd, x, y + lane, block_count, accumulate, out + lane, count * kElement);
        }
        out += kGroup * count * kElement;
      }
    }
  });
}

// The results are real, so the even and the odd lags ride in one transform of half the length. Two
// channels could share one instead, but a pair's rounding would then depend on its neighbour. A
// forward transform stands in for the inverse, with time running backwards.
void BlockCorrelator::invert_row(double* cross, std::size_t row, std::size_t columns, double* out,
                                 std::size_t stride) const {
  const std::size_t half = half_fft_.length();
  double* data = cross + row * bins() * kElement;
  vectorized([=, turns = turns_.data()](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    for (std::size_t lane = 0; lane < columns; lane += simd.kLanes) {
      for (std::size_t k = 0; k <= half / 2; ++k) {
        double *low = data + k * kElement + lane, *high = data + (half - k) * kElement + lane;
        const Pack low_re = simd.load(low), low_im = simd.load(low + kPanel);
        const Pack high_re = simd.load(high), high_im = simd.load(high + kPanel);
        const Pack even_re = low_re + high_re, gap_re = low_re - high_re;
        const Pack even_im = low_im - high_im, gap_im = low_im + high_im;
        const Pack cosine = simd.broadcast(turns[2 * k]), sine = simd.broadcast(turns[2 * k + 1]);
        const Pack odd_re = cosine * gap_re - sine * gap_im;
        const Pack odd_im = cosine * gap_im + sine * gap_re;
        store(high, even_re + odd_im);
        store(high + kPanel, odd_re - even_im);
        store(low, even_re - odd_im);
        store(low + kPanel, odd_re + even_im);
      }
    }
  });
  half_fft_.forward(data, columns);
  vectorized([=, &fft = half_fft_, last = 2 * max_lag_, scale = 0.125 / half](auto simd) {
    for (std::size_t lane = 0; lane < columns; lane += simd.kLanes) {
      for (std::size_t m = 0; m <= last; ++m) {
        const double* at = data + fft.position((half - m / 2) & (half - 1)) * kElement + lane;
        store(out + m * stride + lane, simd.load(at + m % 2 * kPanel) * scale);
      }
    }
  });
}

}  // namespace tsdep::detail
