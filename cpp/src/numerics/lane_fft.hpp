// Short complex FFTs of a panel of series at once, one in each lane.
#pragma once

#include <cstddef>
#include <vector>

#include "numerics/simd.hpp"

namespace tsdep::detail {

// FFTW vectorises within a transform, and its output would have to be transposed before several
// series could be multiplied at once. Across series no shuffle is needed at all.
class LaneFft {
 public:
  // The doubles of one element: a panel of real parts, then one of imaginary parts.
  static constexpr std::size_t kElement = 2 * kPanel;

  // A power of two, at least 16.
  explicit LaneFft(std::size_t length);

  std::size_t length() const { return length_; }

  // Transforms at least the first `channels` series in place, with exp(-2 pi i j t / length).
  // Frequency j ends up as element position(j).
  void forward(double* data, std::size_t channels) const;
  std::size_t position(std::size_t frequency) const { return positions_[frequency]; }

 private:
  std::size_t length_;
  std::vector<double> twiddles_;  // for each pass and butterfly, w, w^2 and w^3
  std::vector<std::size_t> positions_;
};

}  // namespace tsdep::detail
