// One series fitted, whitened and described, without its partner.
#pragma once

#include "independence/calibration/traits.hpp"
#include "numerics/memo.hpp"
#include "series/gaps.hpp"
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
    auto& [a, b, c, d, e, f, g, h, i] = *this;
    archive(a, b, c, d, e, f, g, h, i);
  }

  std::size_t n = 0;
  Buffer buffer;  // residuals, or their power, with mean 0 and variance 1
  FeatureMap features;
  Traits traits;
  Filter filter;
  Warnings warnings;
  Memo<FeatureSpectra> spectra;
  RowSet rows;  // those that it has, where gaps are masked
  Cleaning cleaning;
};

// The rows that both have. Refuses too few.
std::size_t shared_rows(const Prepared& x, const Prepared& y, const std::string& x_name,
                        const std::string& y_name);

// What a cross-product is divided by to give a correlation: n, unless gaps are masked.
double product_scale(const Prepared& x, const Prepared& y);

}  // namespace tsdep::detail
