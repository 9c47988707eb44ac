/// \file
/// Hermite expansions of functions of Gaussian variables (Gonçalves da Silva and Robinson, 2007).
///
/// `H_j` is the probabilists' polynomial, and `G_j = E f(Z) H_j(Z)` for standard normal Z, so that
/// f is the sum of `G_j H_j / j!`. A function needs a finite `E f(Z)^2`. Its kinks and jumps are
/// found automatically; `breakpoints` is for features narrower than 0.02, which could be missed.
#pragma once

#include <optional>

#include "tsdep/core.hpp"
#include "tsdep/real_function.hpp"

namespace tsdep::hermite {

/// The highest order; `sqrt(j!)` overflows a little beyond it.
inline constexpr int kMaxOrder = 250;

/// The probabilists' Hermite polynomial of this order, at each x.
std::vector<double> polynomial(int order, View x);

/// The coefficients `G_j = E f(Z) H_j(Z)`, from 0 to `order`. The error of each is about
/// `1e-14 sqrt(j! E f(Z)^2)`, and one below that is given as 0.
std::vector<double> coefficients(const RealFunction& f, int order, View breakpoints = {});

/// The sum of `G_j H_j(x) / j!`, at each x.
std::vector<double> evaluate(View coefficients, View x);

/// The options of rank().
struct RankOptions {
  bool centered = true;             ///< Whether to pass over `G_0`.
  std::vector<double> breakpoints;  ///< The ends of any feature narrower than 0.02.
};

/// The least j whose coefficient is not zero. A constant has no centred rank, and is refused.
int rank(const RealFunction& f, const RankOptions& options = {});

/// The memory of f of a Gaussian series with variance 1 and a memory d from 0 to under 1/2. It is
/// `1/2 - rank (1/2 - d)`, or 0, for short memory, where that is negative.
double transformed_memory(const RealFunction& f, double d, View breakpoints = {});

/// The most functions in a cross-moment.
inline constexpr std::size_t kMaxFunctions = 200;

/// The last term of its series that can be summed.
inline constexpr int kMaxSeriesOrder = 4000;

/// The most moments of products of Hermite polynomials that one call computes.
inline constexpr double kMaxMoments = 2e8;

/// The options of cross_moment().
struct CrossMomentOptions {
  std::optional<int> order;  ///< The last term to sum; by default as many as `tol` needs.
  double tol = 1e-10;  ///< What the rest may come to: absolute, but times sigma if that is under 1.
  std::vector<double> breakpoints;  ///< The ends of any feature narrower than 0.02.
};

/// The result of cross_moment(). Both bounds on the error of `value` include the estimated error of
/// the quadrature.
struct CrossMomentResult {
  double value = 0;                 ///< The sum of the terms.
  std::vector<double> terms;        ///< Those of the paper's theorem 1, from 0 to `order`.
  std::vector<double> term_bounds;  ///< Its (2.4) and (2.5); infinite unless tau is under 1.
  double error_bound = 0;           ///< Its (2.6); infinite unless tau is under 1.
  /// A bound from the coefficients themselves. It is finite if the absolute correlations off the
  /// diagonal sum to under 1 in every row.
  double tight_bound = 0;
  int order = 0;           ///< The last term that was summed.
  double tau = 0;          ///< The sum of the absolute correlations off the diagonal.
  double sigma = 0;        ///< The root of the product of the functions' mean squares.
  std::vector<int> ranks;  ///< Of each function, not centred.
};

/// `E f_1(Z_1) ... f_J(Z_J)` for standard normal variables with these correlations.
CrossMomentResult cross_moment(const std::vector<RealFunction>& functions,
                               const Matrix& correlation, const CrossMomentOptions& options = {});

}  // namespace tsdep::hermite
