// The second step of every test: two prepared series compared at each lag.
#pragma once

#include "independence/prepared.hpp"
#include "numerics/block_correlator.hpp"

namespace tsdep::detail {

struct LagEnergies {
  std::vector<double> energies;  // at the design's lags
  std::vector<double> products;  // at -reach..reach, where both series have a single feature
};

LagEnergies lag_energies(const Design& design, const Prepared& x, const Prepared& y);

// The pieces below are shared with screening.

// A series' features summed over the part of it that overlaps the other series, with a row for each
// lag in -reach..reach, as x. For y the rows run the other way.
Matrix overlap_sums(const Prepared& series, std::size_t reach);

// Centres the products of two single features on each lag's overlap.
void centre_products(const Design& design, const Matrix& x_sums, const Matrix& y_sums,
                     double* products);

BlockCorrelator::Source feature_source(const Prepared& series);

// The pairs of panels that carry all but a share kEcfTolerance of the null mean.
std::vector<BlockCorrelator::Tile> feature_tiles(const FeatureMap& x, const FeatureMap& y);

// The energies from the cross-spectra of those tiles.
std::vector<double> tile_energies(const Design& design, const BlockCorrelator& correlator,
                                  const std::vector<BlockCorrelator::Tile>& tiles,
                                  const double* cross, const Matrix& x_sums, const Matrix& y_sums);

}  // namespace tsdep::detail
