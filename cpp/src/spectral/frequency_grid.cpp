#include "spectral/frequency_grid.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/dft.hpp"

namespace tsdep::detail {

FrequencyGrid::FrequencyGrid(View angles) {
  resize(angles.size());
  for (std::size_t i = 0; i < angles.size(); ++i) {
    angle_[i] = angles[i];
    cosine_[i] = std::cos(angles[i] / 2);
    sine_[i] = std::sin(angles[i] / 2);
  }
  finish_from_half_angles();
}

void FrequencyGrid::assign_fourier(std::size_t n, std::size_t first, std::size_t count) {
  constexpr std::size_t kSteps = 128;
  if (step_length_ != n) {
    step_length_ = n;
    step_cosine_.resize(std::min(kSteps, n));
    step_sine_.resize(step_cosine_.size());
    for (std::size_t k = 0; k < step_cosine_.size(); ++k) {
      step_cosine_[k] = std::cos(kPi * k / n);
      step_sine_[k] = std::sin(kPi * k / n);
    }
  }
  resize(count);
  const double spacing = fourier_frequency(1, n);
  for (std::size_t start = 0; start < count; start += kSteps) {
    const auto j = static_cast<double>(first + start);
    const double c = std::cos(kPi * j / n), s = std::sin(kPi * j / n);
    const int steps = static_cast<int>(std::min(kSteps, count - start));
    vectorized([=, angle = &angle_[start], cosine = &cosine_[start], sine = &sine_[start],
                step_c = step_cosine_.data(), step_s = step_sine_.data()] {
      for (int k = 0; k < steps; ++k) angle[k] = (j + k) * spacing;
      for (int k = 0; k < steps; ++k) cosine[k] = c * step_c[k] - s * step_s[k];
      for (int k = 0; k < steps; ++k) sine[k] = s * step_c[k] + c * step_s[k];
    });
  }
  finish_from_half_angles();
}

void FrequencyGrid::resize(std::size_t count) {
  for (auto* values : {&angle_, &cosine_, &sine_, &log_gain_}) values->resize(count);
}

// Half angles keep the gain accurate near zero, where 1 - cos would cancel.
void FrequencyGrid::finish_from_half_angles() {
  vectorized(
      [count = size(), cosine = cosine_.data(), sine = sine_.data(), gain = log_gain_.data()] {
        for (std::size_t i = 0; i < count; ++i) {
          const double c = cosine[i], s = sine[i];
          gain[i] = 2 * s;
          cosine[i] = 1 - 2 * s * s;
          sine[i] = 2 * s * c;
        }
      });
  log_each(log_gain_.data(), log_gain_.data(), size());
}

}  // namespace tsdep::detail
