#include "numerics/minimize.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/linear_algebra.hpp"
#include "numerics/parallel.hpp"

namespace tsdep::detail {
namespace {

using Vector = std::vector<double>;

double inner(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

struct Point {
  Vector x;
  Vector gradient;
  double value = 0;
};

// The Newton step in the coordinates that are not in `held`, with a ridge if that is needed.
Vector newton_step(Matrix hessian, Vector gradient, const std::vector<bool>& held) {
  const std::size_t size = gradient.size();
  for (std::size_t i = 0; i < size; ++i) {
    gradient[i] = -gradient[i];
    if (!held[i] && hessian(i, i) > 0) continue;
    for (std::size_t j = 0; j < size; ++j) hessian(i, j) = hessian(j, i) = 0;
    hessian(i, i) = 1;
    if (held[i]) gradient[i] = 0;
  }
  double ridge = 1e-10;
  for (int attempt = 0; attempt < 8; ++attempt, ridge *= 100) {
    for (std::size_t i = 0; i < size; ++i) hessian(i, i) *= 1 + ridge;
    if (auto step = solve_positive_definite(hessian, gradient)) return *step;
  }
  return gradient;
}

// A coordinate at a bound is held there while the gradient, or the step itself, pushes outward.
Vector feasible_step(const BoundedProblem& problem, const Point& at, const Matrix& hessian) {
  const std::size_t size = at.x.size();
  const auto blocked = [&](std::size_t i, double direction) {
    return (direction < 0 && at.x[i] <= problem.lower[i]) ||
           (direction > 0 && at.x[i] >= problem.upper[i]);
  };
  std::vector<bool> held(size);
  for (std::size_t i = 0; i < size; ++i) held[i] = blocked(i, -at.gradient[i]);
  for (;;) {
    Vector step = newton_step(hessian, at.gradient, held);
    std::size_t i = 0;
    while (i < size && !blocked(i, step[i])) ++i;
    if (i == size) return step;
    held[i] = true;
  }
}

// Backtracks along `step`, cut short at the first bound. False if the value never falls enough.
bool line_search(const BoundedProblem& problem, const Point& from, const Vector& step, Point& to) {
  const std::size_t size = step.size();
  const auto limit = [&](std::size_t i) {
    return step[i] > 0 ? problem.upper[i] : problem.lower[i];
  };
  const auto room = [&](std::size_t i) {
    return step[i] == 0 ? HUGE_VAL : (limit(i) - from.x[i]) / step[i];
  };
  double length = 1;
  for (std::size_t i = 0; i < size; ++i) length = std::min(length, room(i));
  const double slope = inner(from.gradient, step);
  const double rounding = 4e-16 * (1 + std::abs(from.value));
  for (int attempt = 0; attempt < 30; ++attempt) {
    for (std::size_t i = 0; i < size; ++i) {
      to.x[i] = length >= room(i) ? limit(i) : from.x[i] + length * step[i];
    }
    to.value = problem.evaluate(to.x, to.gradient, nullptr);
    const double change = to.value - from.value;
    if (!std::isfinite(change)) {
      length *= 0.2;
    } else if (change <= 1e-4 * length * slope + (attempt == 0 ? rounding : 0)) {
      return true;
    } else {
      length *= std::clamp(-0.5 * slope * length / (change - slope * length), 0.1, 0.5);
    }
  }
  return false;
}

// Powell's damping keeps the matrix positive definite where the function is not convex.
void update_hessian(Matrix& hessian, const Point& from, const Point& to) {
  const std::size_t size = from.x.size();
  Vector moved(size), turned(size), expected(size);
  for (std::size_t i = 0; i < size; ++i) {
    moved[i] = to.x[i] - from.x[i];
    turned[i] = to.gradient[i] - from.gradient[i];
  }
  for (std::size_t i = 0; i < size; ++i) {
    expected[i] = std::inner_product(moved.begin(), moved.end(), hessian.row(i), 0.0);
  }
  const double modelled = inner(moved, expected);
  double observed = inner(moved, turned);
  if (!(modelled > 1e-30)) return;
  if (observed < 0.2 * modelled) {
    const double share = 0.8 * modelled / (modelled - observed);
    for (std::size_t i = 0; i < size; ++i) turned[i] += (1 - share) * (expected[i] - turned[i]);
    observed = 0.2 * modelled;
  }
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      hessian(i, j) += turned[i] * turned[j] / observed - expected[i] * expected[j] / modelled;
    }
  }
}

Matrix restart(const BoundedProblem& problem, Point& at) {
  const std::size_t size = at.x.size();
  Matrix hessian(size, size);
  for (std::size_t i = 0; i < size; ++i) hessian(i, i) = 1;
  at.value = problem.evaluate(at.x, at.gradient, &hessian);
  // Left at zero, a flat coordinate's curvature would be learnt from rounding errors.
  for (std::size_t i = 0; i < size; ++i) hessian(i, i) = hessian(i, i) == 0 ? 1 : hessian(i, i);
  return hessian;
}

}  // namespace

Minimum minimize(const BoundedProblem& problem, std::vector<double> start) {
  const std::size_t size = start.size();
  for (std::size_t i = 0; i < size; ++i) {
    start[i] = std::clamp(start[i], problem.lower[i], problem.upper[i]);
  }
  Point at{std::move(start), Vector(size)};
  Matrix hessian = restart(problem, at);
  if (size == 0 || !std::isfinite(at.value)) return {at.x, at.value, std::isfinite(at.value)};

  Point next = at;
  bool fresh = true;
  for (int iteration = 0; iteration < problem.max_iterations; ++iteration) {
    check_interrupt();
    const Vector step = feasible_step(problem, at, hessian);
    const double promise = -0.5 * inner(at.gradient, step);
    if (promise < problem.tolerance) {
      // The last step is too small to check against the value, but still gains digits in x.
      for (std::size_t i = 0; i < size; ++i) {
        at.x[i] = std::clamp(at.x[i] + step[i], problem.lower[i], problem.upper[i]);
      }
      return {at.x, at.value, true};
    }
    if (line_search(problem, at, step, next)) {
      update_hessian(hessian, at, next);
      std::swap(at, next);
      fresh = false;
    } else if (promise < 1e-10 * (1 + std::abs(at.value))) {
      return {at.x, at.value, true};  // rounding hides what is left to gain
    } else if (fresh) {
      break;
    } else {
      hessian = restart(problem, at);
      fresh = true;
    }
  }
  return {at.x, at.value, false};
}

}  // namespace tsdep::detail
