// Lagged products between many channels at once, for lags up to a short max_lag.
#pragma once

#include <functional>

#include "numerics/cross_products.hpp"
#include "numerics/lane_fft.hpp"
#include "numerics/simd.hpp"

namespace tsdep::detail {

// Channels (features of one series, or different series) come in panels of four. Time is cut into
// overlap-save blocks, each panel's blocks are transformed once, and a pair of panels costs only
// a small matrix product at each frequency: about 3 multiplications for each observation and pair
// of channels, whatever the max_lag.
//
// Two neighbouring blocks ride in one complex FFT, as its real and imaginary parts: a "step".
class BlockCorrelator {
 public:
  // x's blocks overlap by twice the max_lag; y's are padded with zeros.
  enum class Side { x, y };

  // Writes, for `count` times from `first` on, the four channels of each panel p to
  // out + p * panel_stride + 8 * time.
  using Source = std::function<void(std::size_t first, std::size_t count, double* out,
                                    std::size_t panel_stride)>;

  // The longest max_lag for which the transforms stay in the cache.
  static constexpr std::size_t kMaxLag = 400;
  // The doubles of one frequency or lag in a tile: 4 channels of x by 4 channels of y.
  static constexpr std::size_t kTile = kLanes * kLanes;

  BlockCorrelator(std::size_t n, std::size_t max_lag, Ends ends);

  std::size_t max_lag() const { return max_lag_; }
  std::size_t steps() const { return steps_; }
  std::size_t bins() const { return fft_.length() / 2 + 1; }

  // The doubles of one panel's spectra over `step_count` steps, and of one tile's cross-spectra.
  std::size_t spectra_size(std::size_t step_count) const { return bins() * step_count * kTile; }
  std::size_t cross_size() const { return bins() * 2 * kTile; }

  // Transforms a run of steps of `panels` panels, whose spectra follow one another in `spectra`.
  void transform(Side side, const Source& source, std::size_t panels, std::size_t first_step,
                 std::size_t step_count, double* spectra) const;

  // A pair of panels, by their places in the two sets of spectra.
  struct Tile {
    std::size_t x, y;
  };

  // Sets, or adds to, the cross-spectra of each tile, which follow one another in `cross`.
  void multiply(const double* x_spectra, const double* y_spectra, std::size_t step_count,
                const std::vector<Tile>& tiles, bool accumulate, double* cross) const;

  Buffer workspace() const { return Buffer(half_fft_.length() * 2 * kLanes); }

  // Writes one tile's products to out[(max_lag + lag) * 16 + 4 * x channel + y channel].
  void invert(const double* cross, Buffer& work, double* out) const;

 private:
  void gather(Side side, const Source& source, std::size_t block, std::size_t panels,
              double* out) const;

  std::size_t n_, max_lag_;
  Ends ends_;
  LaneFft fft_, half_fft_;
  std::size_t hop_, steps_;
  std::vector<double> turns_;  // the cosine and the sine of each frequency up to pi / 2
};

}  // namespace tsdep::detail
