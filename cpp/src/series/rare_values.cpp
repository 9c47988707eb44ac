#include "series/rare_values.hpp"

#include <algorithm>

#include "numerics/linear_algebra.hpp"
#include "numerics/vector_math.hpp"
#include "series/polynomials.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kTerms = FeatureMap::kTerms;
// This share of the values is rare. It affects the speed alone.
constexpr double kRareShare = 0.01;
// What is left out at the common values is not at right angles to what is kept at the rare ones, so
// it counts by its root. This share of the variance keeps the sum within kEcfTolerance.
constexpr double kLeftOut = 1e-13;

// The first and the last piece that are not rare.
std::pair<std::size_t, std::size_t> common_pieces(const Matrix& sums) {
  std::size_t first = 0, last = sums.rows - 1;
  double left = kRareShare;
  while (first < last) {
    left -= std::min(sums(first, 0), sums(last, 0));
    if (left < 0) break;
    sums(first, 0) < sums(last, 0) ? ++first : --last;
  }
  return {first, last};
}

// To mean 0 over the values behind these sums.
void centre(Matrix& features, const Matrix& sums) {
  for (std::size_t a = 0; a < features.rows; ++a) {
    double total = 0, mass = 0;
    for (std::size_t p = 0; p < sums.rows; ++p) {
      total += dot(features.row(a) + p * kTerms, sums.row(p), kTerms);
      mass += sums(p, 0);
    }
    for (std::size_t p = 0; p < sums.rows; ++p) features(a, p * kTerms) -= total / mass;
  }
}

// The features in the span of the first `count` directions, made uncorrelated again.
void keep_span(const Matrix& features, const Matrix& directions, std::size_t count,
               FeatureMap& map) {
  const std::size_t rank = features.rows;
  Matrix weighted(count, rank), inner(count, count), combinations(count, rank);
  for (std::size_t a = 0; a < count; ++a) {
    for (std::size_t r = 0; r < rank; ++r) weighted(a, r) = directions(a, r) * map.variances[r];
  }
  add_dot_products({weighted.row(0), count, rank}, {directions.row(0), count, rank}, rank,
                   inner.row(0));
  const Eigensystem system = symmetric_eigensystem(inner);
  for (std::size_t a = 0; a < count; ++a) {
    for (std::size_t b = 0; b < count; ++b) {
      for (std::size_t r = 0; r < rank; ++r)
        combinations(a, r) += system.vectors(a, b) * directions(b, r);
    }
  }
  map.variances = system.values;
  set_polynomials(features, combinations, map);
}

}  // namespace

SplitFeatures::SplitFeatures(View values, const FeatureMap& features) : common(features) {
  Matrix sums(features.pieces.size(), 2 * kTerms);
  sums.values = features.moments;
  const auto [first, last] = common_pieces(sums);
  std::fill_n(sums.row(0), first * sums.cols, 0.0);
  std::fill(sums.row(last) + sums.cols, sums.row(0) + sums.values.size(), 0.0);
  const Matrix whole = polynomials_of(features);
  Matrix centred = whole;
  centre(centred, sums);
  Eigensystem system = symmetric_eigensystem(covariance(centred, sums));
  const std::size_t rank = features.rank();
  std::size_t count = rank;
  double allowance = kLeftOut * sum(features.variances);
  while (count > 1 && system.values[count - 1] <= allowance)
    allowance -= std::max(0.0, system.values[--count]);
  if (count == rank) return;
  keep_span(whole, system.vectors, count, common);

  FeatureMap others = features;
  others.variances.resize(rank - count);
  std::copy(system.vectors.row(count), system.vectors.row(0) + rank * rank, system.vectors.row(0));
  set_polynomials(centred, system.vectors, others);
  std::vector<double> rare_values;
  for (std::size_t t = 0; t < values.size(); ++t) {
    const std::size_t piece = features.piece_of_cell[features.cell_of(values[t])];
    if (piece >= first && piece <= last) continue;
    rare_rows.push_back(t);
    rare_values.push_back(values[t]);
  }
  rare = Matrix(rare_rows.size(), others.panels() * kPanel);
  others.evaluate(rare_values, 0, others.panels(), rare.values.data(), kPanel, rare.cols);
}

}  // namespace tsdep::detail
