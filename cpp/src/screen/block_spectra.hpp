// One block's transforms, for one side of a comparison, and the products of two such sets.
#pragma once

#include "independence/prepared.hpp"
#include "numerics/block_correlator.hpp"

namespace tsdep::detail {

// Plain series share panels; a series with many features has panels of its own. Either is a unit.
class BlockSpectra {
 public:
  using Side = BlockCorrelator::Side;

  // Of each series to the power 1, 2 or 4. An empty one stands for zeros, and a unit with nothing
  // else is left out.
  BlockSpectra(const BlockCorrelator& correlator, Side side, const std::vector<View>& series,
               int power = 1);
  BlockSpectra(const BlockCorrelator& correlator, Side side, const std::vector<Prepared>& series);

  bool holds(std::size_t unit) const { return starts_[unit + 1] > starts_[unit]; }
  std::size_t panel(std::size_t unit) const { return starts_[unit]; }
  const double* of(std::size_t unit) const { return spectra_.data() + starts_[unit] * panel_size_; }

 private:
  std::size_t panel_size_;
  std::vector<std::size_t> starts_{0};
  Buffer spectra_;
};

// One thread's means to multiply tiles of plain series.
class TileMultiplier {
 public:
  using Tile = BlockCorrelator::Tile;

  explicit TileMultiplier(const BlockCorrelator& correlator) : correlator_(correlator) {}

  static bool holds(const BlockSpectra& x, const BlockSpectra& y, Tile tile) {
    return x.holds(tile.x / kGroups) && y.holds(tile.y);
  }

  // The doubles of one tile's products.
  std::size_t size() const { return (2 * correlator_.max_lag() + 1) * BlockCorrelator::kTile; }

  // Writes the products of each tile t that is held to out + t * size(), and makes room for them.
  void multiply(const BlockSpectra& x, const BlockSpectra& y, const std::vector<Tile>& tiles,
                Buffer& out);
  // The cross-spectra of the tiles that are held, until the next call.
  double* cross_spectra(const BlockSpectra& x, const BlockSpectra& y,
                        const std::vector<Tile>& tiles);

 private:
  static constexpr std::size_t kGroups = kPanel / BlockCorrelator::kGroup;  // in a panel

  const BlockCorrelator& correlator_;
  std::vector<Tile> held_;
  Buffer cross_;
};

}  // namespace tsdep::detail
