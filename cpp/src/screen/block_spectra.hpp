// One block's transforms, for one side of the test.
#pragma once

#include "independence/lag_variances.hpp"
#include "numerics/block_correlator.hpp"
#include "screen/blocks.hpp"

namespace tsdep::detail {

// Series with a single feature share a panel; a series with many features has
// panels of its own. Either is a unit.
class BlockSpectra {
 public:
  // A power of 2 or 4 gives the transforms of that power of single features, for the studentized
  // law, and leaves out the units that cannot take it.
  BlockSpectra(const Design& design, const BlockCorrelator& correlator, const PreparedBlock& block,
               BlockCorrelator::Side side, int power = 1);

  bool holds(std::size_t unit) const { return starts_[unit + 1] > starts_[unit]; }
  std::size_t panel(std::size_t unit) const { return starts_[unit]; }
  const double* of(std::size_t unit) const { return spectra_.data() + starts_[unit] * panel_size_; }

  std::vector<Matrix> sums;  // each series' overlap_sums(), where products are centred

 private:
  std::size_t panel_size_;
  std::vector<std::size_t> starts_{0};
  Buffer spectra_;
};

// The lags' variances for the tiles of two blocks of single features.
class TileVariances {
 public:
  using Tile = BlockCorrelator::Tile;

  // The transforms of the squares and the fourth powers, which all threads share.
  struct Powers {
    Powers(const Design& design, const BlockCorrelator& correlator, const PreparedBlock& block,
           BlockCorrelator::Side side)
        : squares(design, correlator, block, side, 2),
          fourths(design, correlator, block, side, 4) {}

    BlockSpectra squares, fourths;
  };

  TileVariances(const BlockCorrelator& correlator, const Powers& x, const Powers& y)
      : correlator_(correlator), x_(x), y_(y) {}

  void multiply(const std::vector<Tile>& tiles);
  // Of the tile's first pair; the others follow it. Empty for a tile that needs none. Ask for each
  // of the multiplied tiles in turn.
  LagVariances next(Tile tile, Buffer& work);

 private:
  static constexpr std::size_t kGroups = kPanel / BlockCorrelator::kGroup;  // in a panel

  bool is_needed(Tile tile) const {
    return x_.squares.holds(tile.x / kGroups) && y_.squares.holds(tile.y);
  }

  const BlockCorrelator& correlator_;
  const Powers &x_, &y_;
  std::size_t count_ = 0, done_ = 0;
  Buffer cross_, lanes_;
};

}  // namespace tsdep::detail
