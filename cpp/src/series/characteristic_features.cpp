// The Gram matrix is interpolated on Chebyshev nodes in each cell that holds data, and factorised
// on those nodes by pivoted Cholesky. The data then enter only through each cell's power sums, and
// the factor is rotated to the eigenvectors of its covariance. Two passes over the series do it
// all.
#include <algorithm>
#include <cmath>
#include <tuple>

#include "numerics/linear_algebra.hpp"
#include "numerics/pack_math.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "numerics/vector_math.hpp"
#include "series/checks.hpp"
#include "series/polynomials.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kTerms = FeatureMap::kTerms;
constexpr std::size_t kMaxRank = 2000;
constexpr std::size_t kMaxPieces = 8000;
constexpr double kMinScale = 1e-3, kMaxScale = 100;

struct Cell {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
};

// Cuts the range into cells, and shrinks each to the data in it, so that an outlier or a tied value
// needs one feature and no more.
void find_pieces(View values, double width, FeatureMap& map) {
  const Range range = finite_range(values, "the series");
  map.origin = range.min;
  map.cells_per_unit = 1 / width;
  std::vector<Cell> cells(map.cell_of(range.max) + 1);
  for (const double value : values) {
    Cell& cell = cells[map.cell_of(value)];
    cell.low = std::min(cell.low, value);
    cell.high = std::max(cell.high, value);
  }
  map.piece_of_cell.resize(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].low > cells[i].high) continue;
    map.piece_of_cell[i] = static_cast<std::uint32_t>(map.pieces.size());
    const double half = (cells[i].high - cells[i].low) / 2;
    map.pieces.push_back({cells[i].low + half, half > 1e-13 ? 1 / half : 0});
  }
}

double chebyshev_node(std::size_t i) { return std::cos(kPi * (i + 0.5) / kTerms); }

// Row i holds the coefficients of the polynomial that is 1 at node i and 0 at the others.
Matrix lagrange_coefficients() {
  Matrix basis(kTerms, kTerms);
  for (std::size_t i = 0; i < kTerms; ++i) {
    double* c = basis.row(i);
    c[0] = 1;
    for (std::size_t j = 0; j < kTerms; ++j) {
      if (j == i) continue;
      const double root = chebyshev_node(j), gap = chebyshev_node(i) - root;
      for (std::size_t k = kTerms; k-- > 0;) c[k] = ((k > 0 ? c[k - 1] : 0) - root * c[k]) / gap;
    }
  }
  return basis;
}

// Centring removes any term that depends on one argument alone, so g(a - b) may be replaced by
// v(a - anchor) + v(b - anchor) - v(a - b), with v = 1 - g. That keeps its relative accuracy where
// an outlier has squeezed the other values together.
class Factorization {
 public:
  Factorization(const FeatureMap& map, const Matrix& sums, Weight weight, double scale)
      : weight_(weight), scale_(scale) {
    std::size_t heaviest = 0;
    for (std::size_t p = 0; p < map.pieces.size(); ++p) {
      const FeatureMap::Piece& piece = map.pieces[p];
      if (sums(p, 0) > sums(heaviest, 0)) heaviest = p;
      for (std::size_t i = 0; i < kTerms; ++i) {
        nodes_.push_back(piece.centre +
                         (piece.stretch > 0 ? chebyshev_node(i) / piece.stretch : 0));
        masses_.push_back(sums(p, 0) / kTerms);
      }
    }
    const FeatureMap::Piece& piece = map.pieces[heaviest];
    const double offset =
        piece.stretch > 0 ? sums(heaviest, 1) / sums(heaviest, 0) / piece.stretch : 0;
    anchored_ = variogram(piece.centre + offset);
    // About the centred trace, without the cancellation in computing that.
    for (std::size_t p = 0; p < map.pieces.size(); ++p) {
      if (p != heaviest) trace_ += dot(&masses_[p * kTerms], &anchored_[p * kTerms], kTerms);
    }
  }

  // A row for each feature, with its values at the nodes.
  Matrix factor(const std::string& name) const {
    const std::size_t count = nodes_.size();
    std::vector<double> left(count);
    for (std::size_t i = 0; i < count; ++i) left[i] = 2 * anchored_[i];
    Matrix rows(0, count);
    while (dot(left.data(), masses_.data(), count) > 0.03 * kEcfTolerance * trace_) {
      check_interrupt();
      require(rows.rows < kMaxRank, name, " needs over ", kMaxRank, " features at scale ", scale_,
              "; lower the scale, or use the gaussian weight");
      // The root of the mass favours busy cells, but not so much as to pivot on rounding.
      std::size_t pivot = 0;
      double best = 0;
      for (std::size_t i = 0; i < count; ++i) {
        const double size = left[i] * std::sqrt(masses_[i]);
        if (size > best) std::tie(best, pivot) = std::pair(size, i);
      }
      std::vector<double> column = variogram(nodes_[pivot]);
      vectorized([&, out = column.data()] {
        for (std::size_t i = 0; i < count; ++i) out[i] = anchored_[i] + anchored_[pivot] - out[i];
        for (std::size_t r = 0; r < rows.rows; ++r) {
          const double* row = rows.row(r);
          const double share = row[pivot];
          for (std::size_t i = 0; i < count; ++i) out[i] -= share * row[i];
        }
        const double inverse = 1 / std::sqrt(left[pivot]);
        for (std::size_t i = 0; i < count; ++i) {
          out[i] *= inverse;
          const double rest = left[i] - out[i] * out[i];
          left[i] = rest > 1e-14 * anchored_[i] ? rest : 0;  // below that it is rounding
        }
      });
      left[pivot] = 0;
      rows.values.insert(rows.values.end(), column.begin(), column.end());
      ++rows.rows;
    }
    return rows;
  }

 private:
  // 1 - g(node - point) at every node.
  std::vector<double> variogram(double point) const {
    const std::size_t count = nodes_.size();
    std::vector<double> halves(count), result(count);
    vectorized([&, half = halves.data(), out = result.data()](auto simd) {
      using Pack = PackOf<decltype(simd)>;
      for (std::size_t i = 0; i < count; ++i) {
        const double z = scale_ * (nodes_[i] - point);
        half[i] = z * z / 2;
      }
      if (weight_ == Weight::laplace) {
        for (std::size_t i = 0; i < count; ++i) out[i] = half[i] / (1 + half[i]);
        return;
      }
      for (std::size_t i = 0; i < count; i += simd.kLanes) {
        const Pack h = simd.load(half + i);
        Pack series = simd.broadcast(1);
        for (int k = 11; k >= 2; --k) series = 1.0 - h * (1.0 / k) * series;
        store(out + i, h < simd.broadcast(0.15) ? h * series : 1.0 - pack_exp(-h));
      }
    });
    return result;
  }

  Weight weight_;
  double scale_;
  std::vector<double> nodes_, masses_, anchored_;
  double trace_ = 0;
};

// From values at the nodes to the coefficients of polynomials with mean 0 over the series.
void to_centred_polynomials(Matrix& features, const Matrix& sums) {
  static const Matrix basis = lagrange_coefficients();
  vectorized([&](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    for (std::size_t r = 0; r < features.rows; ++r) {
      Pack mean{};
      for (std::size_t p = 0; p < sums.rows; ++p) {
        double* c = features.row(r) + p * kTerms;
        // Differences from one value keep a nearly constant piece from cancelling.
        const double first = c[0];
        double gaps[kTerms];
        for (std::size_t i = 0; i < kTerms; ++i) gaps[i] = c[i] - first;
        for (std::size_t k = 0; k < kTerms; k += simd.kLanes) {
          Pack terms = {k == 0 ? first : 0};
          for (std::size_t i = 1; i < kTerms; ++i) terms += gaps[i] * simd.load(basis.row(i) + k);
          store(c + k, terms);
          mean += terms * simd.load(sums.row(p) + k);
        }
      }
      for (std::size_t p = 0; p < sums.rows; ++p) features(r, p * kTerms) -= lane_sum(mean);
    }
  });
}

void keep_leading_directions(const Matrix& features, const Eigensystem& system, FeatureMap& map) {
  map.variances = system.values;
  double allowance = kEcfTolerance * sum(system.values);
  while (map.variances.back() <= allowance) {
    allowance -= std::max(map.variances.back(), 0.0);
    map.variances.pop_back();
  }
  set_polynomials(features, system.vectors, map);
}

}  // namespace

void require_valid_scale(double scale) {
  require(scale >= kMinScale && scale <= kMaxScale, "scale is ", scale, "; give a value from ",
          kMinScale, " to ", kMaxScale, " (the residuals have variance 1, so 1 suits most data)");
}

FeatureMap characteristic_features(View values, Weight weight, double scale,
                                   const std::string& name) {
  FeatureMap map;
  // Cells this wide keep the interpolation error of g near 1e-11.
  find_pieces(values, (weight == Weight::gaussian ? 0.33 : 0.22) / std::max(scale, 1.0), map);
  require(map.pieces.size() <= kMaxPieces, name, " spreads over too wide a range for scale ", scale,
          "; lower the scale");
  const Matrix sums = power_sums(values, map);
  Matrix features = Factorization(map, sums, weight, scale).factor(name);
  to_centred_polynomials(features, sums);
  keep_leading_directions(features, symmetric_eigensystem(covariance(features, sums)), map);
  map.moments = sums.values;
  return map;
}

}  // namespace tsdep::detail
