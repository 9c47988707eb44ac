#include "numerics/chi_square_mixture.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>

#include "numerics/require.hpp"
#include "numerics/special.hpp"

namespace tsdep::detail {
namespace {

constexpr std::size_t kBins = 65;
constexpr std::size_t kTablePieces = 256, kPiecesBelowMean = 48, kTableDegree = 8;

// Eight bins for each halving of a ratio in (0, 1], read from its bits.
std::size_t bin_of(double ratio) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &ratio, sizeof bits);
  return std::min<std::size_t>((0x3ff0000000000000 - bits) >> 49, kBins - 1);
}

// (log(1 + q) - q + q^2 / 2) / q^3, given log(1 + q) as -log(rest) for accuracy near q = -1.
double cubic_remainder(double q, double rest) {
  if (std::abs(q) > 0.05) return (q * (q / 2 - 1) - std::log(rest)) / (q * q * q);
  double series = 0;
  for (int k = 13; k >= 3; --k) series = 1.0 / k - q * series;
  return series;
}

}  // namespace

ChiSquareMixture::ChiSquareMixture(const std::vector<Term>& terms) {
  for (const Term& term : terms) scale_ = std::max(scale_, term.weight);
  std::array<double, kBins> sums{}, squares{};
  for (const Term& term : terms) {
    const double ratio = term.weight / scale_;
    if (!(ratio > 1e-100)) continue;
    sums[bin_of(ratio)] += term.degrees * ratio;
    squares[bin_of(ratio)] += term.degrees * ratio * ratio;
  }
  for (std::size_t bin = 0; bin < kBins; ++bin) {
    if (sums[bin] == 0) continue;
    terms_.push_back({squares[bin] / sums[bin], sums[bin] * sums[bin] / squares[bin]});
    mean_ += scale_ * sums[bin];
    variance_ += 2 * scale_ * scale_ * squares[bin];
  }
  const double first = terms_.front().weight;
  for (Term& term : terms_) term.weight /= first;
  scale_ *= first;
}

ChiSquareMixture ChiSquareMixture::times(const ChiSquareMixture& other) const {
  std::vector<Term> products;
  products.reserve(terms_.size() * other.terms_.size());
  for (const Term& a : terms_) {
    for (const Term& b : other.terms_) {
      products.push_back({a.weight * b.weight, a.degrees * b.degrees});
    }
  }
  ChiSquareMixture result(products);
  const double scale = scale_ * other.scale_;
  result.scale_ *= scale;
  result.mean_ *= scale;
  result.variance_ *= scale * scale;
  return result;
}

double ChiSquareMixture::log_tail(double x) const {
  if (x <= 1e-12 * mean_) return 0;
  if (!table_.empty()) {
    const double position = std::log(x / mean_) * pieces_per_unit_ + kPiecesBelowMean;
    if (position >= 0 && position < kTablePieces) {
      const auto piece = static_cast<std::size_t>(position);
      const double* c = &table_[piece * kTableDegree];
      const double z = 2 * (position - piece) - 1;
      double next = 0, current = 0;
      for (std::size_t k = kTableDegree - 1; k > 0; --k) {
        next = std::exchange(current, 2 * z * current + (c[k] - next));
      }
      return std::min(0.0, z * current + (c[0] - next));
    }
  }
  if (terms_.size() == 1) return chi_square_log_tail(x / scale_, terms_[0].degrees);
  return saddlepoint_log_tail(x / scale_);
}

double ChiSquareMixture::saddlepoint_log_tail(double x) const {
  // The saddlepoint is s = (1 - gap) / 2, where sum degrees w / (1 - 2 w s) = x. The reciprocal of
  // that sum is concave in the gap, so Newton's steps from below rise to the root.
  const auto rest = [](const Term& term, double gap) {
    return 1 - term.weight + term.weight * gap;
  };
  double gap = terms_[0].degrees / x;
  for (int iteration = 0; iteration < 100; ++iteration) {
    double first = 0, second = 0;
    for (const Term& term : terms_) {
      const double a = term.weight / rest(term, gap);
      first += term.degrees * a;
      second += term.degrees * a * a;
    }
    const double step = first * (first - x) / (x * second);
    gap += step;
    if (step < 1e-8 * gap) break;
  }
  // With q = t a, u^2 = sum degrees q^2 / 2 and r^2 = sum degrees (q - log(1 + q)). The factor t
  // is kept apart, so that nothing cancels or divides by zero at the mean.
  const double t = 1 - gap;
  double r_square = 0, surplus = 0;
  for (const Term& term : terms_) {
    const double left = rest(term, gap), a = term.weight / left, q = t * a;
    const double cubic = cubic_remainder(q, left);
    surplus += term.degrees * a * a * a * cubic;
    r_square += term.degrees * (q > 1 ? (q + std::log(left)) / (t * t) : a * a * (0.5 - q * cubic));
  }
  const double r = std::sqrt(r_square), ratio = surplus / r_square;
  const double correction = t == 0 ? ratio : std::log1p(t * ratio) / t;
  return normal_log_tail(t * r + correction / (2 * r));
}

void ChiSquareMixture::tabulate() {
  const double per_unit = std::max(24.0, 6 * mean_ / std::sqrt(variance_));
  std::vector<double> table(kTablePieces * kTableDegree);
  for (std::size_t node = 0; node < kTableDegree; ++node) {
    const double angle = kPi * (node + 0.5) / kTableDegree;
    std::array<double, kTableDegree> shares{};
    for (std::size_t k = 0; k < kTableDegree; ++k) {
      shares[k] = std::cos(k * angle) * (k == 0 ? 1.0 : 2.0) / kTableDegree;
    }
    for (std::size_t piece = 0; piece < kTablePieces; ++piece) {
      const double position = piece + (1 + std::cos(angle)) / 2 - kPiecesBelowMean;
      const double value = log_tail(mean_ * std::exp(position / per_unit));
      for (std::size_t k = 0; k < kTableDegree; ++k) {
        table[piece * kTableDegree + k] += shares[k] * value;
      }
    }
  }
  table_ = std::move(table);
  pieces_per_unit_ = per_unit;
}

}  // namespace tsdep::detail
