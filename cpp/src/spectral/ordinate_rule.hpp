// Sums over the periodogram, condensed onto a few thousand nodes.
#pragma once

#include <memory>

#include "spectral/dft.hpp"
#include "spectral/frequency_grid.hpp"

namespace tsdep::detail {

// cos(k * angle), with a row for each k = 0..last_lag that starts a cache line.
struct CosineTable {
  CosineTable() = default;
  CosineTable(Frequencies at, std::size_t last_lag);

  std::size_t rows = 0, stride = 0;
  Buffer values;
};

// For a function g that is smooth away from zero, the mean of I_j g(l_j) over j = 1..(n-1)/2
// equals the sum of condense(dft)[i] * g(node i), and the mean of g the sum of uniform[i] *
// g(node i). Low frequencies are their own nodes. Higher ones fall into panels that widen with the
// distance from zero, and g is interpolated on each, with a relative error near 1e-10.
class OrdinateRule {
 public:
  // With `exact`, every ordinate is its own node. Rules are cached unless they are large.
  static std::shared_ptr<const OrdinateRule> for_length(std::size_t n, bool exact);

  // Where g has a narrow peak or dip, towards which the panels narrow as they do towards zero.
  struct Peak {
    double angle, width;
  };

  OrdinateRule(std::size_t n, bool exact, std::vector<Peak> peaks = {});

  std::vector<double> condense(const StandardizedDft& dft) const;

  // The width in radians of the panel at this frequency: zero where the rule is exact.
  double resolution(double angle) const;
  bool is_exact() const { return widest_ == 0; }

  FrequencyGrid nodes;
  std::vector<double> uniform;
  // cos(k * node) for k up to the default largest order; empty for a large rule, or one with peaks.
  CosineTable cosines;

 private:
  struct Panel {
    std::size_t first;  // ordinate
    std::size_t size;
    int basis;         // an index into bases_, or -1 for ordinates that are their own nodes
    std::size_t node;  // its first
  };

  double width_allowed_by_peaks(double angle) const;

  std::size_t n_;
  std::vector<Peak> peaks_;
  std::size_t widest_ = 0;
  std::vector<Panel> panels_;
  std::vector<Matrix> bases_;  // the Lagrange polynomials of a panel's nodes at its ordinates
};

}  // namespace tsdep::detail
