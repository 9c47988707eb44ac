#include "fdel/volatility.hpp"

#include <algorithm>

#include "fdel/assumptions.hpp"
#include "numerics/linear_algebra.hpp"
#include "numerics/parallel.hpp"

namespace tsdep::fdel::internal {
namespace {

// The mean of e(t)^2 e(t-k)^2 around the circle, for k from 0.
Buffer products_of_squares(View innovations) {
  const RealFft fft(innovations.size());
  Buffer values = fft.buffer();
  for (std::size_t t = 0; t < fft.length(); ++t) {
    values[t] = innovations[t] * innovations[t] / fft.length();
  }
  fft.forward(values);
  for (std::size_t j = 0; j < fft.bins(); ++j) values.complex()[j] = std::norm(values.complex()[j]);
  fft.backward(values);
  return values;
}

Matrix product(const Matrix& a, const Matrix& b) {
  Matrix result(a.rows, b.cols);
  for (std::size_t i = 0; i < a.rows; ++i) {
    const Vector row = transposed_times(b, {a.row(i), a.cols});
    std::copy(row.begin(), row.end(), result.row(i));
  }
  return result;
}

}  // namespace

VolatilityLaw::VolatilityLaw(const System& system, const Sample& sample, const Vector& theta,
                             View innovations) {
  const std::size_t n = sample.dft.n;
  const Vector spectrum = Pilot(sample).spectrum(n);
  Moments expected(system, spectrum);
  expected.move_to(theta);
  const Matrix slopes = expected.slopes(Vector(spectrum.size(), 1.0), system.box);
  Basis basis = orthonormal_basis(expected.values(), 1e-9);
  const Matrix effects = product(slopes, transposed(basis.transform));
  influence_ = product(generalized_inverse(gram(effects)), effects);

  // From a weight on each ordinate to one on each lag, times the lag's standard deviation.
  const Buffer products = products_of_squares(innovations);
  const RealFft fft(n);
  Matrix& rows = basis.rows;
  for (std::size_t a = 0; a < rows.rows; ++a) {
    check_interrupt();
    Buffer lags = Buffer::zeros(2 * fft.bins());
    for (std::size_t j = 0; j < rows.cols; ++j) lags.complex()[j + 1] = rows(a, j);
    fft.backward(lags);
    for (std::size_t k = 1; k <= rows.cols; ++k) {
      rows(a, k - 1) = lags[k] * std::sqrt(std::max(products[k], 0.0) / n);
    }
  }
  variance_ = gram(rows);
}

Matrix VolatilityLaw::projection(const Matrix& tested) const {
  return gram(transposed(orthonormal_basis(product(tested, influence_), 1e-9).rows));
}

Matrix VolatilityLaw::whole() const {
  Matrix identity(variance_.rows, variance_.rows);
  for (std::size_t a = 0; a < identity.rows; ++a) identity(a, a) = 1;
  return identity;
}

Vector VolatilityLaw::weights(Matrix outer, const Matrix& inner) const {
  for (std::size_t i = 0; i < inner.values.size(); ++i) outer.values[i] -= inner.values[i];
  Vector values = symmetric_eigenvalues(sandwich(outer, variance_));
  values.erase(std::remove_if(values.begin(), values.end(), [](double v) { return !(v > 1e-6); }),
               values.end());
  return values;
}

Matrix unit_rows(const std::vector<std::size_t>& indices, std::size_t size) {
  Matrix rows(indices.size(), size);
  for (std::size_t i = 0; i < indices.size(); ++i) rows(i, indices[i]) = 1;
  return rows;
}

}  // namespace tsdep::fdel::internal
