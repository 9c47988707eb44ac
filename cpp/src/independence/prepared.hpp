// One series fitted, whitened and described, without its partner.
#pragma once

#include "independence/calibration/traits.hpp"
#include "numerics/memo.hpp"
#include "tsdep/prewhitening.hpp"

namespace tsdep::detail {

struct FeatureSpectra;

struct Prepared {
  // Autoregressive residuals, as their own single feature.
  static Prepared prewhitened(View x, const Prewhitening& prewhitening, int side,
                              const std::string& name);

  View values() const { return buffer.first(n); }
  bool is_single() const { return features.cells_per_unit == 0; }

  void serialize(Archive& archive) {
    auto& [a, b, c, d, e, f, g] = *this;
    archive(a, b, c, d, e, f, g);
  }

  std::size_t n = 0;
  Buffer buffer;  // residuals, or their power, with mean 0 and variance 1
  FeatureMap features;
  Traits traits;
  Filter filter;
  Warnings warnings;
  Memo<FeatureSpectra> spectra;
};

}  // namespace tsdep::detail
