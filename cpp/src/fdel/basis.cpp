#include "fdel/basis.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/linear_algebra.hpp"
#include "numerics/parallel.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::fdel::internal {
namespace {

void add_multiple(double factor, const double* from, double* to, std::size_t size) {
  vectorized([=] {
    for (std::size_t i = 0; i < size; ++i) to[i] += factor * from[i];
  });
}

void scale_row(Matrix& a, std::size_t row, double factor) {
  std::for_each(a.row(row), a.row(row) + a.cols, [=](double& value) { value *= factor; });
}

double row_norm(const Matrix& a, std::size_t row) {
  return std::sqrt(dot(a.row(row), a.row(row), a.cols));
}

}  // namespace

double unit_scale(View values) {
  const double largest = vectorized([=](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    Pack most{}, zeros{};  // a sum of x * 0 is NaN unless all is finite
    std::size_t i = 0;
    for (; i + simd.kLanes <= values.size(); i += simd.kLanes) {
      const Pack x = simd.load(values.data() + i), size = pack_abs(x);
      most = size > most ? size : most;
      zeros += x * 0.0;
    }
    double top = lane_max(most), poison = lane_sum(zeros);
    for (; i < values.size(); ++i) {
      top = std::max(top, std::abs(values[i]));
      poison += values[i] * 0.0;
    }
    return top + poison;
  });
  if (std::isnan(largest)) return NAN;
  return largest == 0 ? 1 : std::ldexp(1.0, std::clamp(-std::ilogb(largest), -1000, 1000));
}

// Gram and Schmidt's process, twice over, which keeps the rows orthogonal to working precision.
Basis orthonormal_basis(Matrix z, double tolerance) {
  const std::size_t count = z.rows;
  Matrix transform(count, count);
  std::size_t kept = 0;
  for (std::size_t a = 0; a < count; ++a) {
    check_interrupt();
    if (kept != a) std::copy_n(z.row(a), z.cols, z.row(kept));
    std::fill_n(transform.row(kept), count, 0.0);
    transform(kept, a) = unit_scale({z.row(kept), z.cols});
    scale_row(z, kept, transform(kept, a));
    const double before = row_norm(z, kept);
    for (std::size_t pass = 0; pass < 2 * kept; ++pass) {
      const std::size_t b = pass % kept;
      const double overlap = dot(z.row(b), z.row(kept), z.cols);
      add_multiple(-overlap, z.row(b), z.row(kept), z.cols);
      add_multiple(-overlap, transform.row(b), transform.row(kept), count);
    }
    const double after = row_norm(z, kept);
    if (!(after > tolerance * before)) continue;
    scale_row(z, kept, 1 / after);
    scale_row(transform, kept, 1 / after);
    ++kept;
  }
  for (Matrix* matrix : {&z, &transform}) {
    matrix->rows = kept;
    matrix->values.resize(kept * matrix->cols);
  }
  return {std::move(z), std::move(transform)};
}

Matrix gram(const Matrix& z) {
  constexpr std::size_t kPiece = 1024;
  Matrix products(z.rows, z.rows);
  for (std::size_t first = 0; first < z.cols; first += kPiece) {
    check_interrupt();
    const Rows piece{z.row(0) + first, z.rows, z.cols};
    add_dot_products(piece, piece, std::min(kPiece, z.cols - first), products.values.data());
  }
  return products;
}

Matrix generalized_inverse(const Matrix& gram) {
  if (auto inverse = invert_positive_definite(gram)) return *std::move(inverse);
  const std::size_t size = gram.rows;
  Matrix scaling(size, size), inverse(size, size);
  for (std::size_t a = 0; a < size; ++a) {
    scaling(a, a) = std::isnormal(gram(a, a)) ? 1 / std::sqrt(gram(a, a)) : 0;
  }
  const Eigensystem system = symmetric_eigensystem(sandwich(scaling, gram));
  for (std::size_t k = 0; k < size && system.values[k] > 1e-12; ++k) {
    for (std::size_t a = 0; a < size; ++a) {
      add_multiple(system.vectors(k, a) / system.values[k], system.vectors.row(k), inverse.row(a),
                   size);
    }
  }
  return sandwich(scaling, inverse);
}

Matrix transposed(const Matrix& a) {
  Matrix turned(a.cols, a.rows);
  for (std::size_t i = 0; i < a.rows; ++i) {
    for (std::size_t j = 0; j < a.cols; ++j) turned(j, i) = a(i, j);
  }
  return turned;
}

Vector times(const Matrix& a, View x) {
  Vector product(a.rows);
  for (std::size_t i = 0; i < a.rows; ++i) product[i] = dot(a.row(i), x.data(), a.cols);
  return product;
}

Vector transposed_times(const Matrix& a, View x) {
  Vector product(a.cols);
  for (std::size_t i = 0; i < a.rows; ++i) add_multiple(x[i], a.row(i), product.data(), a.cols);
  return product;
}

Matrix sandwich(const Matrix& a, const Matrix& m) {
  Matrix product(a.rows, a.rows);
  for (std::size_t i = 0; i < a.rows; ++i) {
    const Vector row = times(a, times(m, {a.row(i), a.cols}));
    std::copy(row.begin(), row.end(), product.row(i));
  }
  return product;
}

}  // namespace tsdep::fdel::internal
