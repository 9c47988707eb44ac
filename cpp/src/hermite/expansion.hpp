// A function of a standard normal variable, resolved once on an adaptive quadrature rule.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tsdep/real_function.hpp"

namespace tsdep::detail {

// 1/2 - rank (1/2 - d), written so that rank 1 gives d exactly.
inline double memory_at_rank(double d, int rank) { return d - (rank - 1) * (0.5 - d); }

class Expansion {
 public:
  // `name` stands for f in messages. Throws unless E f(Z)^2 is finite and can be computed.
  Expansion(const RealFunction& f, const std::string& name, View breakpoints = {});

  // The root of E f(Z)^2.
  double norm() const { return norm_; }

  // The estimated error of each of `coefficients`, as a fraction of `norm`.
  double relative_error() const { return 2 * noise_; }

  // G_j / (norm sqrt(j!)) for j = 0..order. Those lost in the quadrature's noise are exactly 0.
  std::vector<double> coefficients(int order) const;

  // The first order with a coefficient clear of the noise; none for a constant (or zero) function.
  std::optional<int> rank(bool centered) const;

 private:
  std::vector<double> nodes_;
  std::vector<double> masses_;  // weight times f times the normal density, over the norm
  double norm_ = 0;
  double noise_ = 0;
};

}  // namespace tsdep::detail
