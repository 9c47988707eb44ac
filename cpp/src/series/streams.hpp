// The features of a series' surprises, each cleaned again as a series of its own, since seasons and
// persistence live in the size and the shape too.
#pragma once

#include <array>

#include "numerics/archive.hpp"
#include "series/surprises.hpp"

namespace tsdep::detail {

// Nearly white noise, with mean 0 and variance 1 over the rows that count and 0 at the others.
struct Stream {
  void serialize(Archive& archive) {
    auto& [a, b, c, d, e] = *this;
    archive(a, b, c, d, e);
  }

  bool varies = false;  // one that does not has no values
  Values values;
  // The periodogram, scaled so that the dot product of two is Bartlett's factor.
  Values spectrum;
  double skewness = 0;
  double excess_kurtosis = 0;
};

// With u the rank of a surprise: its normal score, the normal score of its distance from 1/2, and
// cos(3 pi u) and cos(4 pi u). They are close to the first eigenfunctions of the Gaussian kernel.
enum Feature : std::size_t { kShock, kSize, kOddShape, kEvenShape, kFeatureCount };

struct Streams {
  void serialize(Archive& archive) {
    auto& [a, b, c] = *this;
    archive(a, b, c);
  }

  std::vector<Stream> features;
  // The expected square of the shock at each row: 0 where the row does not count, and higher at the
  // times when a discrete series is active. Empty if it is 1 throughout.
  Values activity;
  std::size_t count = 0;  // of the rows that count
};

// Makes the first `feature_count` features.
Streams make_streams(Surprises surprises, const std::string& name, const Drivers& drivers,
                     std::size_t feature_count);

}  // namespace tsdep::detail
