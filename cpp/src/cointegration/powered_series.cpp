#include "cointegration/powered_series.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/simd.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kPiece = 1024;

// a^p - c^p as (a - c)(a^(p-1) + a^(p-2) c + ... + c^(p-1)), where a is the scaled value.
void power_less_constant(View piece, double unit, double c, int power, double* out) {
  vectorized([=, in = piece.data(), size = piece.size()] {
    for (std::size_t t = 0; t < size; ++t) out[t] = in[t] * unit - c;
    double c_power = 1;
    for (int k = 1; k < power; ++k) {
      c_power *= c;
      for (std::size_t t = 0; t < size; ++t) {
        const double a = in[t] * unit;
        out[t] = out[t] * a + c_power * (a - c);
      }
    }
  });
}

View piece_at(View values, std::size_t first) {
  return values.slice(first, std::min(kPiece, values.size() - first));
}

}  // namespace

ScaledSeries::ScaledSeries(View series, Scaling scaling)
    : values(series),
      exponent(std::min(std::ilogb(std::max(std::abs(scaling.mean), scaling.sd)), 1000)),
      unit(std::ldexp(1.0, -exponent)),
      mean(scaling.mean * unit) {}

void write_centred_power(const ScaledSeries& x, int power, double* out) {
  for (std::size_t first = 0; first < x.values.size(); first += kPiece) {
    power_less_constant(piece_at(x.values, first), x.unit, x.mean, power, out + first);
  }
}

void write_centred_product(const ScaledSeries& x, const ScaledSeries& y, double* out) {
  for (std::size_t t = 0; t < x.values.size(); ++t) {
    const double a = x.values[t] * x.unit, b = y.values[t] * y.unit;
    out[t] = (a - x.mean) * b + x.mean * (b - y.mean);
  }
}

std::vector<double> combine_powers(const std::vector<ScaledSeries>& series, View weights,
                                   int power) {
  const std::size_t n = series.front().values.size();
  std::vector<double> result;
  result.reserve(n);
  double term[kPiece], total[kPiece];
  for (std::size_t first = 0; first < n; first += kPiece) {
    const std::size_t count = std::min(kPiece, n - first);
    std::fill_n(total, count, 0.0);
    for (std::size_t i = 0; i < series.size(); ++i) {
      power_less_constant(piece_at(series[i].values, first), series[i].unit, 0, power, term);
      vectorized([&, weight = weights[i]] {
        for (std::size_t t = 0; t < count; ++t) total[t] += weight * term[t];
      });
    }
    result.insert(result.end(), total, total + count);
  }
  return result;
}

}  // namespace tsdep::detail
