#include "fdel/dual.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/buffer.hpp"
#include "numerics/linear_algebra.hpp"
#include "numerics/parallel.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::fdel::internal {
namespace {

constexpr std::size_t kBlock = 256;
constexpr std::size_t kTask = 16384;
constexpr std::size_t kStrip = 4;
// A row that the others explain up to this share adds no equation.
constexpr double kCollinear = 1e-11;
// Zero counts as on a face of the hull when no point lies beyond it by more than this angle.
constexpr double kOnFace = 1e-11;
// Newton's method needs more than this only when zero is near the edge of the hull.
constexpr int kEasyIterations = 15;
// Near the edge each iteration doubles t, which can cross the range of a double.
constexpr int kMaxIterations = 1500;

// Owen's pseudo-logarithm continues log u below a floor as a parabola. With c = max(u, floor) and
// e = u / c - 1, it is log c + e - e^2 / 2, its slope (1 - e) / c, and its curvature -1 / c^2.
// Newton's step is therefore the regression of 1 - e on z / c.
struct Regression {
  double value = 0;
  double least_projection = HUGE_VAL;  // of t' z_j
};

// Writes 1 - e and then the rows of z / c, `stride` apart, for a block of ordinates.
Regression write_regression(const Matrix& z, const Vector& t, std::size_t first, std::size_t size,
                            double* out, std::size_t stride) {
  return vectorized([&, floor = 1.0 / z.cols](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    double projection[kBlock], inverse[kBlock], terms[kBlock];
    std::fill_n(projection, size, 0.0);
    for (std::size_t a = 0; a < z.rows; ++a) {
      const double *row = z.row(a) + first, factor = t[a];
      for (std::size_t j = 0; j < size; ++j) projection[j] += factor * row[j];
    }
    std::fill(projection + size, projection + round_up(size, kPanel), projection[0]);
    Pack least = simd.broadcast(HUGE_VAL);
    for (std::size_t j = 0; j < size; j += simd.kLanes) {
      const Pack here = simd.load(projection + j), u = here + 1.0,
                 c = u < floor ? simd.broadcast(floor) : u;
      least = here < least ? here : least;
      store(terms + j, c);
      store(inverse + j, 1.0 / c);
      store(projection + j, u - c);
    }
    log_each(terms, terms, size);
    for (std::size_t j = 0; j < size; ++j) {
      const double e = projection[j] * inverse[j];
      terms[j] += e - 0.5 * e * e;
      out[j] = 1 - e;
    }
    for (std::size_t a = 0; a < z.rows; ++a) {
      const double* row = z.row(a) + first;
      double* scaled = out + (a + 1) * stride;
      for (std::size_t j = 0; j < size; ++j) scaled[j] = row[j] * inverse[j];
    }
    return Regression{sum({terms, size}), lane_min(least)};
  });
}

struct Point : Regression {
  Vector t;
  Vector gradient;
  Matrix curvature;
};

// One pass over z. The symmetric curvature is summed in strips that end at the diagonal.
Point evaluate(const Matrix& z, Vector t) {
  const std::size_t r = z.rows, tasks = (z.cols + kTask - 1) / kTask;
  const auto strip_end = [r](std::size_t a) { return std::min(r, a / kStrip * kStrip + kStrip); };
  std::vector<Regression> parts(tasks);
  Matrix products(tasks, r * (r + 1));
  parallel_ranges(z.cols, kTask, [&](std::size_t begin, std::size_t end) {
    const std::size_t stride = std::min(kBlock, end - begin) + kPanel;
    Buffer block((r + 1) * stride);
    Regression& part = parts[begin / kTask];
    for (std::size_t first = begin; first < end; first += kBlock) {
      const std::size_t size = std::min(kBlock, end - first);
      const Regression piece = write_regression(z, t, first, size, block.data(), stride);
      part.value += piece.value;
      part.least_projection = std::min(part.least_projection, piece.least_projection);
      for (std::size_t a = 0; a < r; a += kStrip) {
        add_dot_products({&block[(a + 1) * stride], strip_end(a) - a, stride},
                         {block.data(), strip_end(a) + 1, stride}, size,
                         products.row(begin / kTask) + a * (r + 1));
      }
    }
  });
  Point point{{}, std::move(t), Vector(r), Matrix(r, r)};
  for (std::size_t task = 0; task < tasks; ++task) {
    point.value += parts[task].value;
    point.least_projection = std::min(point.least_projection, parts[task].least_projection);
    for (std::size_t a = 0; a < r; ++a) {
      const std::size_t within = a % kStrip;
      const double* row = products.row(task) + (a - within) * (r + 1) + within * (strip_end(a) + 1);
      point.gradient[a] += row[0];
      for (std::size_t b = 0; b <= a; ++b) {
        point.curvature(b, a) = point.curvature(a, b) += row[b + 1];
      }
    }
  }
  return point;
}

bool well_conditioned(const Matrix& curvature) {
  const std::optional<Matrix> inverse = invert_positive_definite(curvature);
  if (!inverse) return false;
  for (std::size_t a = 0; a < curvature.rows; ++a) {
    const double size = curvature(a, a);
    if (size < 1e-100 || size > 1e100 || size * (*inverse)(a, a) > 1e7) return false;
  }
  return true;
}

// The regression by orthogonalisation, which does not square the condition number.
Vector careful_step(const Matrix& z, const Vector& t) {
  Matrix design(z.rows + 1, z.cols);
  for (std::size_t first = 0; first < z.cols; first += kBlock) {
    write_regression(z, t, first, std::min(kBlock, z.cols - first), design.row(0) + first, z.cols);
  }
  const Vector response(design.row(0), design.row(1));
  design.values.erase(design.values.begin(), design.values.begin() + z.cols);
  --design.rows;
  const Basis basis = orthonormal_basis(std::move(design), 1e-15);
  return transposed_times(basis.transform, times(basis.rows, response));
}

Vector newton_step(const Matrix& z, const Point& at, bool near_edge) {
  if (!near_edge || well_conditioned(at.curvature)) {
    if (auto step = solve_positive_definite(at.curvature, at.gradient)) return *std::move(step);
  }
  return careful_step(z, at.t);
}

// Whether every point lies on one side of the plane normal to t, up to rounding. Angles are taken
// with each equation scaled to unit length.
bool supports_hull(const Matrix& z, const Vector& t, const Matrix& gram) {
  double t_squared = 0;
  for (std::size_t a = 0; a < z.rows; ++a) t_squared += t[a] * t[a] * gram(a, a);
  for (std::size_t j = 0; j < z.cols; ++j) {
    double projection = 0, length = 0;
    for (std::size_t a = 0; a < z.rows; ++a) {
      projection += t[a] * z(a, j);
      length = std::max(length, std::abs(z(a, j)) / std::sqrt(gram(a, a)));
    }
    if (!(projection >= -kOnFace * std::sqrt(t_squared) * length)) return false;
  }
  return true;
}

Vector moved(Vector t, const Vector& step, double length) {
  for (std::size_t a = 0; a < t.size(); ++a) t[a] += length * step[a];
  return t;
}

Dual climb(const Matrix& z, Point at, double precision) {
  const Matrix gram = at.curvature;
  int iteration = 0;
  while (++iteration < kMaxIterations) {
    const bool near_edge = iteration > kEasyIterations;
    const Vector step = newton_step(z, at, near_edge);
    const double slope = dot(at.gradient.data(), step.data(), z.rows);
    if (slope < precision) {
      return {std::max(0.0, at.value + slope / 2), moved(at.t, step, 1), z.rows, iteration, true};
    }
    // A small step is safe by self-concordance, and its gain may be lost in rounding.
    Point next = evaluate(z, moved(at.t, step, 1));
    double length = 1;
    while (slope > 1e-3 && length > 1e-12 && !(next.value >= at.value + 1e-4 * length * slope)) {
      length /= 2;
      next = evaluate(z, moved(at.t, step, length));
    }
    if (length <= 1e-12) break;
    at = std::move(next);
    if (at.least_projection >= 0 || (near_edge && supports_hull(z, at.t, gram))) {
      return {HUGE_VAL, at.t, z.rows, iteration, false};
    }
  }
  return {at.value, at.t, z.rows, iteration, false};
}

}  // namespace

Dual solve_dual(const Matrix& z, double precision) {
  Point origin = evaluate(z, Vector(z.rows));
  if (well_conditioned(origin.curvature)) return climb(z, std::move(origin), precision);
  // The ratio depends on the span of the equations alone.
  const Basis basis = orthonormal_basis(z, kCollinear);
  if (basis.rows.rows == 0) return {0, Vector(z.rows), 0, 0, true};
  Dual dual = climb(basis.rows, evaluate(basis.rows, Vector(basis.rows.rows)), precision);
  dual.multiplier = transposed_times(basis.transform, dual.multiplier);
  return dual;
}

Vector relative_weights(const Matrix& z, View multiplier) {
  Vector weights = transposed_times(z, multiplier);
  for (double& weight : weights) weight = 1 / (1 + weight);
  return weights;
}

}  // namespace tsdep::fdel::internal
