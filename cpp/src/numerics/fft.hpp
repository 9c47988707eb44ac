// Real FFTs of any length, in place.
#pragma once

#include <memory>
#include <string>

#include "numerics/buffer.hpp"

namespace tsdep::detail {

// A transform of one length, which any number of threads may run at once. Plans are cached, so
// making one again is cheap.
class RealFft {
 public:
  explicit RealFft(std::size_t length) : length_(length) {}

  std::size_t length() const { return length_; }
  std::size_t bins() const { return length_ / 2 + 1; }
  // Whether one transform is shared among threads.
  bool is_parallel() const;

  // Memory for one transform: `length` reals before it, `bins` complex numbers after.
  Buffer buffer() const { return Buffer(2 * bins()); }

  // X_j = sum_t x_t exp(-2 pi i j t / n), for j = 0..n/2.
  void forward(Buffer& data) const;
  // The reverse, without the factor 1 / n.
  void backward(Buffer& data) const;

  // The transform of `values`, padded with zeros to this length.
  Buffer transform(View values) const;

 private:
  std::size_t length_;
};

// The least length from `least` up that FFTW transforms quickly.
std::size_t fast_length(std::size_t least);

std::string fftw_version_text();

}  // namespace tsdep::detail
