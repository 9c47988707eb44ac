// One radix-4 step of a real FFT: a series as four interleaved quarters, in time and in frequency.
#pragma once

#include "numerics/buffer.hpp"

namespace tsdep::detail {

// Quarter r holds x[r], x[r + 4], ..., or their transform. The length is a multiple of 8.
class Quarters {
 public:
  static constexpr std::size_t kCount = 4;

  explicit Quarters(std::size_t length);

  std::size_t length() const { return length_; }  // of each quarter
  double* operator[](std::size_t r) { return values_.data() + r * stride_; }

  void split_values(const double* values);
  void join_values(double* values);
  // Between the quarters' transforms and the whole series' one, neither of them normalised.
  void split_bins(const double* bins);
  void join_bins(double* bins);

 private:
  template <class Butterfly>
  void for_each_bin(const Butterfly& butterfly);

  std::size_t length_, stride_;
  Buffer values_;
};

}  // namespace tsdep::detail
