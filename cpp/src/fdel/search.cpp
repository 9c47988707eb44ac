#include "fdel/search.hpp"

#include <algorithm>

#include "numerics/linear_algebra.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::fdel::internal {
namespace {

// A statistic this small means that the equations hold with equal weights.
constexpr double kSolved = 1e-12;

using Objective = decltype(BoundedProblem::evaluate);

Matrix scaled(Matrix matrix, double factor) {
  for (double& value : matrix.values) value *= factor;
  return matrix;
}

// By the envelope theorem the gradient holds the multiplier fixed. The curvature is Gauss-Newton's.
Objective ratio_objective(Moments& moments, const Box& box) {
  return [&](const Vector& theta, Vector& gradient, Matrix* curvature) -> double {
    if (!moments.move_to(theta)) return NAN;
    const Matrix& z = moments.values();
    const Dual dual = solve_dual(z, moments.precision());
    if (!std::isfinite(dual.value) || box.lower == box.upper) return moments.factor() * dual.value;
    const Vector weights = relative_weights(z, dual.multiplier);
    const Matrix slopes = moments.slopes(weights, box);
    gradient = times(scaled(slopes, moments.factor()), dual.multiplier);
    if (curvature != nullptr) {
      Matrix weighted = z;
      for (std::size_t a = 0; a < z.rows; ++a) {
        for (std::size_t j = 0; j < z.cols; ++j) weighted(a, j) *= weights[j];
      }
      *curvature = scaled(sandwich(slopes, generalized_inverse(gram(weighted))), moments.factor());
    }
    return moments.factor() * dual.value;
  };
}

// The statistic's quadratic approximation, weighted as at the last theta of `moments`. It is finite
// outside the hull too, and so leads back into it. Far from the estimate the equations'
// correlations mislead, so a first round leaves them out.
Objective quadratic_objective(Moments& moments, const Box& box, int round) {
  Matrix spread = gram(moments.values());
  for (std::size_t a = 0; a < spread.rows && round == 0; ++a) {
    for (std::size_t b = 0; b < a; ++b) spread(a, b) = spread(b, a) = 0;
  }
  return [&, metric = scaled(generalized_inverse(spread), moments.factor()),
          ones = Vector(moments.values().cols, 1.0)](const Vector& theta, Vector& gradient,
                                                     Matrix* curvature) -> double {
    if (!moments.move_to(theta)) return NAN;
    const Vector sums = times(moments.values(), ones), direction = times(metric, sums);
    const Matrix slopes = moments.slopes(ones, box);
    gradient = times(slopes, direction);
    if (curvature != nullptr) *curvature = sandwich(slopes, metric);
    return dot(sums.data(), direction.data(), sums.size()) / 2;
  };
}

// In free coordinates the search can slide along the edge of the stationary region.
Minimum minimize_freely(const System& system, const BoundedProblem& problem, const Vector& start) {
  BoundedProblem free = problem;
  for (const System::Curved& one : system.curved) {
    free.lower[one.index] = -one.bound;
    free.upper[one.index] = one.bound;
  }
  Matrix jacobian;
  free.evaluate = [&](const Vector& at, Vector& gradient, Matrix* curvature) {
    const double value = problem.evaluate(system.to_theta(at, jacobian), gradient, curvature);
    gradient = transposed_times(jacobian, gradient);
    if (curvature != nullptr) *curvature = sandwich(transposed(jacobian), *curvature);
    return value;
  };
  const Vector first = system.to_free(start);
  if (std::isnan(unit_scale(first))) return {start, NAN, false};
  Minimum found = minimize(free, first);
  found.x = system.to_theta(found.x, jacobian);
  return found;
}

Minimum descend(const System& system, const Objective& objective, const Box& box, Vector start,
                double tolerance, const Penalty& penalty) {
  // A search that cannot use free coordinates would crawl along that edge, so it gives up early.
  const bool confined = system.pins_curved(box);
  const auto evaluate = [&](const Vector& theta, Vector& gradient, Matrix* curvature) -> double {
    if (confined && !system.contains(theta)) return NAN;
    const double value = objective(theta, gradient, curvature);
    return penalty && std::isfinite(value) ? value + penalty(theta, gradient, curvature) : value;
  };
  const BoundedProblem problem{evaluate, box.lower, box.upper, tolerance, confined ? 30 : 200};
  if (confined || system.curved.empty()) return minimize(problem, std::move(start));
  return minimize_freely(system, problem, start);
}

}  // namespace

Minimum minimize_ratio(Moments& moments, const Box& box, Vector start, const Penalty& penalty) {
  const System& system = moments.system();
  const Objective ratio = ratio_objective(moments, box);
  const double tolerance = moments.precision();
  Minimum found = descend(system, ratio, box, std::move(start), tolerance, penalty);
  for (int round = 0; round < 2 && std::isinf(found.value) && box.lower != box.upper; ++round) {
    const Minimum nearer =
        descend(system, quadratic_objective(moments, box, round), box, found.x, 1e-4, penalty);
    Minimum next = descend(system, ratio, box, nearer.x, tolerance, penalty);
    if (std::isnan(next.value)) break;
    found = std::move(next);
  }
  return found;
}

Minimum maximum_likelihood(Moments& moments, Vector start) {
  const System& system = moments.system();
  const Box& box = system.box;
  for (int round = 0; round < 2 && moments.move_to(start); ++round) {
    Minimum found =
        descend(system, quadratic_objective(moments, box, round), box, start, kSolved / 100, {});
    if (found.value < kSolved && moments.ratio_at(found.x) < kSolved) return {found.x, 0, true};
    start = std::move(found.x);
  }
  return minimize_ratio(moments, box, std::move(start));
}

std::optional<Matrix> covariance(Moments& moments) {
  const Matrix slopes = moments.slopes(Vector(moments.values().cols, 1.0), moments.system().box);
  const Matrix information = sandwich(slopes, generalized_inverse(moments.spread()));
  return invert_positive_definite(scaled(information, moments.factor() / 2));
}

}  // namespace tsdep::fdel::internal
