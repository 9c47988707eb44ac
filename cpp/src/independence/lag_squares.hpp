// The second step of every test: two prepared series compared at each lag.
#pragma once

#include "independence/design.hpp"
#include "numerics/block_correlator.hpp"

namespace tsdep::detail {

struct LagSquares {
  std::vector<double> squares;   // at the design's lags
  std::vector<double> products;  // at -max_lag..max_lag, where both series have a single feature
};

LagSquares lag_squares(const Design& design, const Prepared& x, const Prepared& y);

// The pieces below are shared with screening.

// A series with all of its features, or some.
struct Featured {
  Featured(const Prepared& series) : values(series.values()), features(series.features) {}
  Featured(View series, const FeatureMap& map) : values(series), features(map) {}

  View values;
  const FeatureMap& features;
};

// A series' features summed over the part of it that overlaps the other series, with a row for each
// lag in -max_lag..max_lag, as x. For y the rows run the other way.
Matrix overlap_sums(const Featured& series, std::size_t max_lag);

// Centres the products of two single features on each lag's overlap.
void centre_products(const Design& design, const Matrix& x_sums, const Matrix& y_sums,
                     double* products);

BlockCorrelator::Source feature_source(const Featured& series);
// The rank, in whole groups.
std::size_t feature_channels(const FeatureMap& features);

// The tiles that carry all but a share kEcfTolerance of the null mean.
std::vector<BlockCorrelator::Tile> feature_tiles(const FeatureMap& x, const FeatureMap& y);

// The squares from the cross-spectra of those tiles, which it spoils.
std::vector<double> tile_squares(const Design& design, const BlockCorrelator& correlator,
                                 const std::vector<BlockCorrelator::Tile>& tiles, double* cross,
                                 const Matrix& x_sums, const Matrix& y_sums);

}  // namespace tsdep::detail
