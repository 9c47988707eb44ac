#include <algorithm>
#include <cmath>

#include "fdel/dual.hpp"
#include "numerics/vector_math.hpp"
#include "tsdep/fdel.hpp"

namespace tsdep::fdel {

using namespace internal;

namespace {

void require_finite(const Matrix& z) {
  if (!std::isnan(unit_scale(z.values))) return;
  const auto bad = std::find_if(z.values.begin(), z.values.end(),
                                [](double value) { return !std::isfinite(value); });
  refuse("z holds ", *bad, " in row ", (bad - z.values.begin()) / z.cols,
         "; give finite values, or drop that row");
}

Vector unit_vector(Vector values) {
  const double scale = unit_scale(values);
  for (double& value : values) value *= scale;
  const double length = std::sqrt(dot(values.data(), values.data(), values.size()));
  for (double& value : values) value /= length;
  return values;
}

}  // namespace

EmpiricalLikelihood empirical_likelihood(const Matrix& z) {
  require(z.rows >= 1 && z.cols >= 1 && z.values.size() == z.rows * z.cols, "z has shape (", z.rows,
          ", ", z.cols, "); give a row for each observation and a column for each equation");
  require(z.cols <= kMaxEquations, "z has ", z.cols, " columns, over the limit of ", kMaxEquations,
          "; give a row for each observation and a column for each equation");
  require(z.values.size() <= kMaxValues, "z has ", z.values.size(), " values, over the limit of ",
          kMaxValues, "; use fewer rows");
  require_finite(z);
  const Matrix equations = transposed(z);
  Dual dual = solve_dual(equations, kFullPrecision);

  EmpiricalLikelihood result;
  result.log_ratio = 0 - dual.value;
  result.rank = dual.rank;
  result.inside_hull = std::isfinite(dual.value);
  result.converged = dual.converged;
  result.iterations = dual.iterations;
  result.weights =
      result.inside_hull ? relative_weights(equations, dual.multiplier) : Vector(z.rows);
  for (double& weight : result.weights) weight /= z.rows;
  result.multiplier =
      result.inside_hull ? std::move(dual.multiplier) : unit_vector(std::move(dual.multiplier));
  return result;
}

}  // namespace tsdep::fdel
