// Lagged products between many channels at once, for lags up to a short max_lag.
#pragma once

#include <functional>

#include "numerics/cross_products.hpp"
#include "numerics/lane_fft.hpp"
#include "numerics/simd.hpp"

namespace tsdep::detail {

// Channels (features of one series, or different series) come in panels. Time is cut into
// overlap-save blocks, each panel's blocks are transformed once, and a pair of panels costs only
// a small matrix product at each frequency: about 3 multiplications for each observation and pair
// of channels, whatever the max_lag.
class BlockCorrelator {
 public:
  // x's blocks overlap by twice the max_lag; y's are padded with zeros.
  enum class Side { x, y };

  static constexpr std::size_t kTimeStride = LaneFft::kElement;
  // Writes, for `count` times from `first` on, all the channels of each panel p to
  // out + p * panel_stride + kTimeStride * time.
  using Source = std::function<void(std::size_t first, std::size_t count, double* out,
                                    std::size_t panel_stride)>;

  // The longest max_lag for which the transforms stay in the cache.
  static constexpr std::size_t kMaxLag = 400;

  // A group of x's channels against a panel of y's, by their places in the two sets of spectra.
  static constexpr std::size_t kGroup = 4, kTile = kGroup * kPanel;
  struct Tile {
    std::size_t x, y;
    std::size_t columns = kPanel;  // of the panel that are wanted: one group, or all
  };

  BlockCorrelator(std::size_t n, std::size_t max_lag, Ends ends);

  std::size_t max_lag() const { return max_lag_; }
  std::size_t blocks() const { return blocks_; }
  std::size_t bins() const { return fft_.length() / 2 + 1; }

  // The doubles of one panel's spectra over some blocks, and of one tile's cross-spectra.
  std::size_t spectra_size(std::size_t blocks) const { return bins() * blocks * kTimeStride; }
  std::size_t cross_size() const { return bins() * 2 * kTile; }

  // Transforms a run of blocks of whole groups of channels. The panels follow one another in
  // `spectra`; x's keep their two groups apart, so that a tile reads no line in vain.
  void transform(Side side, const Source& source, std::size_t channels, std::size_t first_block,
                 std::size_t block_count, double* spectra) const;

  // Sets, or adds to, the cross-spectra of each tile, which follow one another in `cross`.
  void multiply(const double* x_spectra, const double* y_spectra, std::size_t block_count,
                const std::vector<Tile>& tiles, bool accumulate, double* cross) const;

  // Writes one tile's products to out[(max_lag + lag) * kTile + kPanel * x channel + y channel],
  // and spoils its cross-spectra.
  void invert(double* cross, std::size_t columns, double* out) const {
    for (std::size_t row = 0; row < kGroup; ++row)
      invert_row(cross, row, columns, out + row * kPanel, kTile);
  }
  // The same for one of x's channels, to out[(max_lag + lag) * stride + y channel].
  void invert_row(double* cross, std::size_t row, std::size_t columns, double* out,
                  std::size_t stride) const;

 private:
  void gather(Side side, const Source& source, std::size_t block, std::size_t panels,
              double* out) const;

  std::size_t n_, max_lag_;
  Ends ends_;
  LaneFft fft_, half_fft_;
  std::size_t hop_, blocks_;
  std::vector<double> turns_;  // the cosine and the sine of each frequency up to pi / 2
};

}  // namespace tsdep::detail
