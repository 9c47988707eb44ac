// The first step of every test: one series fitted, whitened and described, without its partner.
#pragma once

#include "independence/traits.hpp"

namespace tsdep::detail {

struct Prepared {
  View values() const { return buffer.first(n); }
  bool is_single() const { return features.cells_per_unit == 0; }

  std::size_t n = 0;
  Buffer buffer;  // residuals, or their power, with mean 0 and variance 1
  FeatureMap features;
  Traits traits;
  Filter filter;
  Warnings warnings;
};

// `side` is 0 for x and 1 for y. Given `fit`, the spectral test also reports its fit there.
Prepared prepare(const TestOptions& options, const Design& design, View x, int side,
                 const std::string& name, std::optional<WhittleResult>* fit = nullptr);

// Whether preparing runs the user's code, which must stay on the calling thread.
bool calls_user_code(const TestOptions& options);

// Whether x and y are prepared alike, so that the test of (y, x) mirrors that of (x, y).
bool treats_sides_alike(const TestOptions& options);

}  // namespace tsdep::detail
