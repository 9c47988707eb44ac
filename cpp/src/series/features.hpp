// Features of a series, whose inner products reproduce its doubly centred Gram matrix.
#pragma once

#include <cstdint>

#include "numerics/archive.hpp"
#include "numerics/simd.hpp"
#include "tsdep/independence.hpp"

namespace tsdep::detail {

// Functions f_1, f_2, ... of a value, with mean 0 over the series and uncorrelated, as piecewise
// polynomials on equal cells. They are stored in panels.
struct FeatureMap {
  static constexpr std::size_t kTerms = 8;  // of each polynomial

  // The series itself, as its only feature.
  static FeatureMap identity();

  std::size_t rank() const { return variances.size(); }
  std::size_t panels() const { return round_up(rank(), kPanel) / kPanel; }

  // Writes the panels first_panel .. first_panel + count - 1 at each value t to
  // out + panel * panel_stride + t * time_stride.
  void evaluate(View values, std::size_t first_panel, std::size_t count, double* out,
                std::size_t panel_stride, std::size_t time_stride) const;
  // The features first .. first + count - 1, all of one panel, in rows that are `stride` apart.
  void evaluate_rows(View values, std::size_t first, std::size_t count, double* out,
                     std::size_t stride) const;
  // One feature at every value.
  void evaluate_one(View values, std::size_t feature, double* out) const {
    evaluate_rows(values, feature, 1, out, 0);
  }

  std::size_t cell_of(double value) const {
    return static_cast<std::size_t>(static_cast<std::int64_t>((value - origin) * cells_per_unit));
  }

  void serialize(Archive& archive) {
    auto& [a, b, c, d, e, f, g] = *this;
    archive(a, b, c, d, e, f, g);
  }

  // A cell that holds data. Its polynomials are in (value - centre) * stretch, within [-1, 1].
  struct Piece {
    double centre;
    double stretch;
  };

  std::vector<double> variances;  // largest first: the eigenvalues of the Gram matrix over n
  double origin = 0;
  double cells_per_unit = 0;
  std::vector<std::uint32_t> piece_of_cell;
  std::vector<Piece> pieces;
  AlignedValues coefficients;   // by piece, then panel, then power, then lane
  std::vector<double> moments;  // the power_sums() of the series
};

// Refuses a scale outside the supported range.
void require_valid_scale(double scale);

// The features for the Gram matrix g(u_t - u_s) of a standardised series, where g is the weight's
// characteristic function. They leave out a share kEcfTolerance of its centred trace.
FeatureMap characteristic_features(View values, Weight weight, double scale,
                                   const std::string& name);

// For each of the first features of x, how many of y's to pair it with, so that the products of
// variances that are left out add up to at most `tolerance` times the whole.
std::vector<std::size_t> kept_pairs(View x_variances, View y_variances, double tolerance);

}  // namespace tsdep::detail
