// Frequencies, with the functions of them that the models need.
#pragma once

#include "tsdep/core.hpp"

namespace tsdep::detail {

// A view of part of a FrequencyGrid.
struct Frequencies {
  const double* angle;
  const double* cosine;
  const double* sine;
  const double* log_gain;  // log |1 - exp(i angle)|
  std::size_t size;
};

class FrequencyGrid {
 public:
  FrequencyGrid() = default;
  // The angles must lie in (0, pi].
  explicit FrequencyGrid(View angles);

  // Becomes 2 pi j / n for j = first .. first + count - 1, at a few nanoseconds for each. Walking
  // through a long range in pieces reuses the memory and the tables.
  void assign_fourier(std::size_t n, std::size_t first, std::size_t count);

  std::size_t size() const { return angle_.size(); }
  Frequencies slice(std::size_t first, std::size_t count) const {
    return {angle_.data() + first, cosine_.data() + first, sine_.data() + first,
            log_gain_.data() + first, count};
  }
  Frequencies all() const { return slice(0, size()); }

 private:
  void resize(std::size_t count);
  void finish_from_half_angles();

  std::vector<double> angle_, cosine_, sine_, log_gain_;
  // The cosine and sine of pi k / n for small k, and the n that they belong to.
  std::vector<double> step_cosine_, step_sine_;
  std::size_t step_length_ = 0;
};

}  // namespace tsdep::detail
