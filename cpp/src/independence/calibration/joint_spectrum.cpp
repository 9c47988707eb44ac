#include "independence/calibration/joint_spectrum.hpp"

#include <algorithm>

#include "numerics/require.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

// A line stands this many times above the mean of its neighbours. Tuned, between a shared cycle in
// the variance and the broad peaks of a seasonal autoregression, both at n = 256.
constexpr double kLineHeight = 100;
constexpr std::size_t kLineNeighbours = 8, kFewestCycles = 3;
// A frequency with a smaller share of the power is not looked at, for speed.
constexpr double kFaintestLine = 0.002;

bool is_line(View power, std::size_t j) {
  const std::size_t first = j - std::min(j - 1, kLineNeighbours);
  const std::size_t end = std::min(power.size(), j + kLineNeighbours + 1);
  double around = 0, count = 0;
  for (std::size_t i = first; i < end; ++i) {
    if (power[i] > power[j] || (power[i] == power[j] && i < j)) return false;
    if (i + 1 >= j && i <= j + 1) continue;
    around += power[i];
    ++count;
  }
  return power[j] * count > kLineHeight * around;
}

}  // namespace

JointSpectrum::JointSpectrum(View x, View y, const RealFft& fft, double lag_spread)
    : covariances(fft.buffer()) {
  const double share = 1.0 / fft.length(), slowness = 2 * lag_spread * square(2 * kPi * share);
  std::vector<double> power(fft.bins());
  // A wave that is slow beside the range of the lags moves them all together, and counts up to
  // half as much again.
  const auto given = [&](std::size_t j) {
    const double together = std::max(0.0, 1 - slowness * square(j));
    return square(power[j]) * (j == 0 || 2 * j == fft.length() ? 1 : 2 + square(together));
  };
  vectorized([=, out = power.data(), pairs = covariances.data(), bins = power.size()] {
    for (std::size_t j = 0; j < bins; ++j) {
      pairs[2 * j] = out[j] = x[j] * y[j] * share;
      pairs[2 * j + 1] = 0;
    }
  });
  std::size_t slow = 0;
  for (; slow + 1 < power.size() && slowness * square(slow) < 1; ++slow) given_share += given(slow);
  given_share +=
      2 * dot(&power[slow], &power[slow], power.size() - 1 - slow) + given(power.size() - 1);
  // A cycle that both series have leaks into the next frequencies, whose phases are then tied. The
  // three count as one, and its power is not taken as given, since a calendar may fix its phase.
  const double faintest = kFaintestLine * sum(power);
  for (std::size_t j = kFewestCycles; j < power.size(); ++j) {
    // No line has so high a neighbour, which rules out most frequencies at once.
    const double least = std::max(faintest, kLineHeight / (2 * kLineNeighbours) * power[j - 2]);
    if (power[j] <= least || !is_line(power, j)) continue;
    has_line = true;
    const std::size_t first = j - 1, width = std::min<std::size_t>(3, power.size() - first);
    covariances.complex()[j] += sum(x.slice(first, width)) * sum(y.slice(first, width)) * share -
                                sum({&power[first], width});
    for (std::size_t i = first; i < first + width; ++i) given_share -= given(i);
  }
  fft.backward(covariances);
  given_share = covariances[0] > 0 ? given_share / square(covariances[0]) : 0;
}

}  // namespace tsdep::detail
