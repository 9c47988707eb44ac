// One block's transforms, for one side of the test.
#pragma once

#include "numerics/block_correlator.hpp"
#include "screen/blocks.hpp"

namespace tsdep::detail {

// Series with a single feature share a panel four at a time; a series with many features has
// panels of its own. Either is a unit.
class BlockSpectra {
 public:
  BlockSpectra(const Design& design, const BlockCorrelator& correlator, const PreparedBlock& block,
               BlockCorrelator::Side side);

  const double* of(std::size_t unit) const { return spectra_.data() + starts_[unit] * panel_size_; }

  std::vector<Matrix> sums;  // each series' overlap_sums(), where products are centred

 private:
  std::size_t panel_size_;
  std::vector<std::size_t> starts_{0};
  Buffer spectra_;
};

}  // namespace tsdep::detail
