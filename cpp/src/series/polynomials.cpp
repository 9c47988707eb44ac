#include "series/polynomials.hpp"

#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kTerms = FeatureMap::kTerms;

}  // namespace

Matrix power_sums(View values, const FeatureMap& map) {
  Matrix sums(map.pieces.size(), 2 * kTerms);
  Buffer totals = Buffer::zeros(sums.values.size());
  vectorized([&, rows = totals.data()](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    // Row b says which lanes have the bit b, and so take the factor z^(2^b).
    static constexpr double kBits[][kPanel] = {
        {0, 1, 0, 1, 0, 1, 0, 1}, {0, 0, 1, 1, 0, 0, 1, 1}, {0, 0, 0, 0, 1, 1, 1, 1}};
    for (const double value : values) {
      const std::size_t index = map.piece_of_cell[map.cell_of(value)];
      Pack step = simd.broadcast((value - map.pieces[index].centre) * map.pieces[index].stretch);
      Pack powers = simd.broadcast(1);
      for (std::size_t bit = 0; std::size_t{1} << bit < simd.kLanes; ++bit, step *= step) {
        const Pack has_bit = simd.load(kBits[bit]);
        powers *= has_bit * step + (1.0 - has_bit);
      }
      double* row = rows + index * 2 * kTerms;
      for (std::size_t k = 0; k < 2 * kTerms; k += simd.kLanes, powers *= step) {
        store(row + k, simd.load(row + k) + powers);
      }
    }
  });
  for (std::size_t i = 0; i < totals.size(); ++i) sums.values[i] = totals[i] / values.size();
  return sums;
}

Matrix covariance(const Matrix& features, const Matrix& sums) {
  Matrix weighted(features.rows, features.cols), result(features.rows, features.rows);
  vectorized([&](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    for (std::size_t r = 0; r < features.rows; ++r) {
      for (std::size_t p = 0; p < sums.rows; ++p) {
        const double* c = features.row(r) + p * kTerms;
        for (std::size_t j = 0; j < kTerms; j += simd.kLanes) {
          Pack terms{};
          for (std::size_t k = 0; k < kTerms; ++k) terms += c[k] * simd.load(sums.row(p) + k + j);
          store(weighted.row(r) + p * kTerms + j, terms);
        }
      }
    }
  });
  add_dot_products({features.row(0), features.rows, features.cols},
                   {weighted.row(0), features.rows, features.cols}, features.cols, result.row(0));
  return result;
}

Matrix polynomials_of(const FeatureMap& map) {
  Matrix features(map.rank(), map.pieces.size() * kTerms);
  for (std::size_t a = 0; a < features.rows; ++a) {
    for (std::size_t i = 0; i < features.cols; ++i) {
      const std::size_t panel = i / kTerms * map.panels() + a / kPanel;
      features(a, i) = map.coefficients[(panel * kTerms + i % kTerms) * kPanel + a % kPanel];
    }
  }
  return features;
}

void set_polynomials(const Matrix& features, const Matrix& combinations, FeatureMap& map) {
  const std::size_t panels = map.panels();
  Matrix directions(features.rows, panels * kPanel);
  for (std::size_t a = 0; a < map.rank(); ++a) {
    for (std::size_t r = 0; r < features.rows; ++r) directions(r, a) = combinations(a, r);
  }
  map.coefficients.resize(map.pieces.size() * panels * kTerms * kPanel);
  vectorized([&](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    for (std::size_t p = 0; p < map.pieces.size(); ++p) {
      for (std::size_t a = 0; a < panels * kPanel; a += simd.kLanes) {
        Pack terms[kTerms] = {};
        for (std::size_t r = 0; r < features.rows; ++r) {
          const Pack direction = simd.load(directions.row(r) + a);
          for (std::size_t k = 0; k < kTerms; ++k)
            terms[k] += features(r, p * kTerms + k) * direction;
        }
        double* out = &map.coefficients[(p * panels + a / kPanel) * kTerms * kPanel + a % kPanel];
        for (std::size_t k = 0; k < kTerms; ++k) store(out + k * kPanel, terms[k]);
      }
    }
  });
}

}  // namespace tsdep::detail
