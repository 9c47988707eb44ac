#include "series/autocorrelation_profile.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/cross_products.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kSampleLength = kStretches * kStretchLength;
// Octaves come from sums over blocks of 8, 16, ... values, at the block lags 4 to 7.
constexpr std::size_t kFirstBlock = 8;
constexpr std::size_t kSingleLags = 28;
// Normal deviates. Several correlated sums are looked at, which brings the level to about 0.1%.
constexpr double kSumThreshold = 3.7;
constexpr double kPortmanteauThreshold = 3.6;

std::size_t single_lags(std::size_t length) { return std::min(kSingleLags, 2 * length / 5); }
bool has_octave(std::size_t block, std::size_t length) { return 16 * block <= length; }

// Centres the values, clips them, and centres them again. Returns their sum of squares.
double centre_and_clip(std::vector<double>& values) {
  const std::size_t size = values.size();
  const auto centre = [&] {
    vectorized([=, x = values.data(), mean = sum(values) / size] {
      for (std::size_t t = 0; t < size; ++t) x[t] -= mean;
    });
    return dot(values.data(), values.data(), size);
  };
  vectorized([=, x = values.data(), limit = 3 * std::sqrt(centre() / size)] {
    for (std::size_t t = 0; t < size; ++t) {
      const double below = x[t] < limit ? x[t] : limit;
      x[t] = below > -limit ? below : -limit;
    }
  });
  return centre();
}

// Looks both for a few large autocorrelations, and for many small positive ones.
bool rejects_iid(const std::vector<double>& scores, const std::vector<double>& widths) {
  double squares = 0, running = 0, lags = 0;
  for (std::size_t i = 0; i < scores.size(); ++i) {
    squares += scores[i] * scores[i];
    running += scores[i] * std::sqrt(widths[i]);
    lags += widths[i];
    if (running > kSumThreshold * std::sqrt(lags)) return true;
  }
  // Wilson and Hilferty's normal approximation to the chi-square.
  const double variance = 2.0 / (9 * scores.size());
  return std::cbrt(squares / scores.size()) >
         1 - variance + kPortmanteauThreshold * std::sqrt(variance);
}

}  // namespace

std::vector<double> profile_sample(View values) {
  if (values.size() <= kSampleLength) return {values.begin(), values.end()};
  std::vector<double> sample;
  sample.reserve(kSampleLength);
  for (std::size_t i = 0; i < kStretches; ++i) {
    const double* first = values.data() + i * (values.size() - kStretchLength) / (kStretches - 1);
    sample.insert(sample.end(), first, first + kStretchLength);
  }
  return sample;
}

std::vector<std::size_t> profile_lags(std::size_t n) {
  const std::size_t length = std::min(n, kSampleLength);
  std::vector<std::size_t> lags;
  for (std::size_t k = 1; k <= single_lags(length); ++k) lags.push_back(k);
  for (std::size_t block = kFirstBlock; has_octave(block, length); block *= 2) {
    lags.push_back(11 * block / 2);
  }
  return lags;
}

AutocorrelationProfile autocorrelation_profile(std::vector<double>& sample, std::size_t n) {
  const std::size_t length = sample.size();
  const double squares = centre_and_clip(sample);
  // The scores are the components in units of their iid standard deviations.
  const double to_score = squares > 1e-20 * length ? std::sqrt(length) / squares : 0;
  const std::vector<double> products = lagged_products(sample, single_lags(length));
  std::vector<double> scores(products.begin() + 1, products.end()), widths(scores.size(), 1.0);
  AutocorrelationProfile profile;
  profile.noise.assign(scores.size(), 2.0 / length);

  double* sums = sample.data();
  for (std::size_t block = 2; has_octave(std::max(block, kFirstBlock), length); block *= 2) {
    const std::size_t count = length / block;
    for (std::size_t i = 0; i < count; ++i) sums[i] = sums[2 * i] + sums[2 * i + 1];
    if (block < kFirstBlock) continue;
    double total = 0;
    for (std::size_t k = 4; k < 8; ++k) total += dot(sums, sums + k, count - k);
    widths.push_back(4.0 * block);
    scores.push_back(total / std::sqrt(widths.back()));
    // Lags that cross from one stretch to the next stand for longer ones in the whole series.
    const double stretch = 8 * block > kStretchLength ? static_cast<double>(n) / length : 1;
    profile.noise.push_back(2 * stretch / length);
  }
  const std::vector<std::size_t> lags = profile_lags(length);
  for (std::size_t i = 0; i < scores.size(); ++i) {
    // Only length - lag pairs lie that far apart.
    scores[i] *= to_score / std::sqrt(1 - static_cast<double>(lags[i]) / length);
    profile.components.push_back(scores[i] * std::sqrt(profile.noise[i]));
  }
  profile.significant = rejects_iid(scores, widths);
  return profile;
}

}  // namespace tsdep::detail
