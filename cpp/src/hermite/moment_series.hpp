// The terms a_0, a_1, ... of theorem 1 in Gonçalves da Silva and Robinson (2007).
//
// Formula (2.3) sums over one exponent for each pair of variables. Grouped by the degrees w,
//   a_q = sum over |w| = 2q of  M(w) prod_j c_j(w_j),   M(w) = E prod_j h_{w_j}(Z_j),
// with h the orthonormal polynomials, which has one index for each variable instead. Gaussian
// integration by parts gives each M from the level below: for any p with w_p > 0,
//   M(w) = sum over k != p of  rho_pk sqrt(w_k / w_p) M(w - e_p - e_k).
#pragma once

#include "tsdep/core.hpp"

namespace tsdep::detail {

// Row j holds c_j(0), c_j(1), ...
using Coefficients = std::vector<std::vector<double>>;

// Element q: how many moments M(w) the terms a_0..a_q take, for q = 0..order.
std::vector<double> count_moments(const Coefficients& coefficients, int order);

class MomentSeries {
 public:
  // No more than `order` + 1 terms may be taken.
  MomentSeries(Coefficients coefficients, Matrix correlation, int order);

  double next_term();

 private:
  // A block holds the moments with the degrees before `variable` fixed and the others summing to
  // `total`, in lexicographic order.
  struct Block {
    std::size_t variable;
    std::size_t total;
  };

  std::size_t size(Block block) const { return sizes_[block.variable][block.total]; }
  std::size_t least_degree(Block block) const;
  std::size_t most_degree(Block block) const;
  void raise_level();
  void add_links(std::size_t pivot, double weight, Block block, const double* below,
                 double* moments) const;
  double contract(Block block, const double* moments) const;

  Coefficients coefficients_;
  Matrix correlation_;
  std::vector<std::vector<std::size_t>> sizes_;
  std::vector<std::size_t> capacity_;  // the largest total that variables j.. can hold
  std::vector<double> roots_;
  std::vector<double> level_;
  std::size_t total_ = 0;
  bool started_ = false;
};

}  // namespace tsdep::detail
