// The products of the streams of many pairs at once, for a screen by analyze().
#pragma once

#include "analysis/stream_products.hpp"
#include "screen/block_spectra.hpp"

namespace tsdep::detail {

// The transforms of two blocks' streams, which all threads share.
class StreamSpectra {
 public:
  // `longest` is the range of a pair with every row. A side with no streams is passed over.
  StreamSpectra(const std::vector<Side>& x, const std::vector<Side>& y, const LagRange& longest);

 private:
  friend class StreamTiles;

  struct Block {
    Block(const StreamSpectra& owner, BlockSpectra::Side side, const std::vector<Side>& series);

    const std::vector<Side>& sides;
    std::vector<BlockSpectra> near_features, far_features;
    std::vector<BlockSpectra> activity;  // one, or none if both blocks are always active
    Buffer periodograms;                 // a row for each feature of each series
  };

  std::size_t length_, bins_;
  bool uneven_;
  BlockCorrelator near_, far_;
  Block x_, y_;
};

// One thread's work on them.
class StreamTiles {
 public:
  using Tile = BlockCorrelator::Tile;

  StreamTiles(const StreamSpectra& spectra, const LagShares& shares);

  // The products of the tiles' pairs, tile by tile and lane by lane. They last until the next call.
  const std::vector<StreamProducts>& multiply(const std::vector<Tile>& tiles);

 private:
  void find_factors(Tile tile, StreamProducts* out);
  void find_overlaps(std::size_t t, Tile tile);
  void scan(std::size_t t, Tile tile, std::size_t x_feature, std::size_t y_feature);
  void find_far_lags(const double* overlaps, std::uint32_t pair, StreamProducts* out) const;

  const StreamSpectra& spectra_;
  const LagShares& shares_;
  TileMultiplier near_, far_;
  Buffer lanes_, row_;
  // For each tile: whether any of its series has an activity, and if so its overlaps.
  std::vector<bool> uneven_;
  std::vector<Buffer> overlaps_;
  std::vector<StreamProducts> products_;
};

}  // namespace tsdep::detail
