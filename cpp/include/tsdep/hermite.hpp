// Hermite expansions of functions of Gaussian variables (Gonçalves da Silva and Robinson, 2007).
//
// H_j is the probabilists' polynomial, and G_j = E f(Z) H_j(Z) for standard normal Z, so that
// f = sum of G_j H_j / j!. A function needs a finite E f(Z)^2. Its kinks and jumps are found
// automatically; `breakpoints` is for features narrower than 0.02, which could be missed.
#pragma once

#include <optional>

#include "tsdep/core.hpp"
#include "tsdep/real_function.hpp"

namespace tsdep::hermite {

// sqrt(j!) overflows a little beyond this order.
inline constexpr int kMaxOrder = 250;

std::vector<double> polynomial(int order, View x);

// G_0..G_order. The error of G_j is about 1e-14 sqrt(j! E f(Z)^2), and one below that is given as
// 0.
std::vector<double> coefficients(const RealFunction& f, int order, View breakpoints = {});

// The sum of G_j H_j(x) / j!.
std::vector<double> evaluate(View coefficients, View x);

struct RankOptions {
  bool centered = true;  // whether to pass over G_0
  std::vector<double> breakpoints;
};

// The least j with G_j != 0. A constant has no centred rank, and is refused.
int rank(const RealFunction& f, const RankOptions& options = {});

// The memory of f(Z_t) for Gaussian Z_t with variance 1 and memory 0 <= d < 1/2:
// 1/2 - rank (1/2 - d), or 0, for short memory, where that is negative.
double transformed_memory(const RealFunction& f, double d, View breakpoints = {});

inline constexpr std::size_t kMaxFunctions = 200;
inline constexpr int kMaxSeriesOrder = 4000;
// The most moments of products of Hermite polynomials that one call computes.
inline constexpr double kMaxMoments = 2e8;

struct CrossMomentOptions {
  std::optional<int> order;  // the last term to sum; by default as many as `tol` needs
  double tol = 1e-10;        // absolute, and multiplied by sigma where that is under 1
  std::vector<double> breakpoints;
};

// sigma is the root of the product of the E f_j^2, and tau the sum of |correlation| off the
// diagonal. Both bounds on the error of `value` include the estimated error of the quadrature.
struct CrossMomentResult {
  double value = 0;
  std::vector<double> terms;        // a_0..a_order of the paper's theorem 1
  std::vector<double> term_bounds;  // its (2.4) and (2.5); infinite unless tau < 1
  double error_bound = 0;           // its (2.6); infinite unless tau < 1
  // A bound from the coefficients themselves. It is finite if the off-diagonal |correlation| sums
  // to under 1 in every row.
  double tight_bound = 0;
  int order = 0;
  double tau = 0;
  double sigma = 0;
  std::vector<int> ranks;  // not centred
};

// E f_1(Z_1) ... f_J(Z_J) for standard normal Z_j with these correlations.
CrossMomentResult cross_moment(const std::vector<RealFunction>& functions,
                               const Matrix& correlation, const CrossMomentOptions& options = {});

}  // namespace tsdep::hermite
