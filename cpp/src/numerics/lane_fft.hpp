// Short complex FFTs of four series at once, one in each lane of a Pack.
#pragma once

#include <cstddef>
#include <vector>

namespace tsdep::detail {

// FFTW vectorises within a transform, and its output would have to be transposed before four series
// could be multiplied at once. Across series no shuffle is needed at all.
class LaneFft {
 public:
  // A power of two, at least 16.
  explicit LaneFft(std::size_t length);

  std::size_t length() const { return length_; }

  // Transforms in place with exp(-2 pi i j t / length). Element t is the 8 doubles from 8 t on:
  // four real parts, then four imaginary ones. Frequency j ends up as element position(j).
  void forward(double* data) const;
  std::size_t position(std::size_t frequency) const { return positions_[frequency]; }

 private:
  std::size_t length_;
  std::vector<double> twiddles_;  // for each pass and butterfly, w, w^2 and w^3
  std::vector<std::size_t> positions_;
};

}  // namespace tsdep::detail
