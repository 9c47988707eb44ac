#include "numerics/chi_square_mixture.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>

#include "numerics/pack_math.hpp"
#include "numerics/require.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"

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

// (log(1 + q) - q + q^2 / 2) / q^3, given -log(1 + q), which is more accurate near q = -1.
template <class Pack>
TSDEP_INLINE Pack cubic_remainder(const Pack& q, const Pack& minus_log) {
  Pack series{};
  for (int k = 13; k >= 3; --k) series = 1.0 / k - q * series;
  const Pack whole = (q * (q * 0.5 - 1.0) - minus_log) / (q * q * q);
  return pack_abs(q) > SimdOf<Pack>::broadcast(0.05) ? whole : series;
}

// Row k holds the coefficients of Chebyshev's polynomial T_k.
constexpr double kChebyshev[kTableDegree][kTableDegree] = {{1},
                                                           {0, 1},
                                                           {-1, 0, 2},
                                                           {0, -3, 0, 4},
                                                           {1, 0, -8, 0, 8},
                                                           {0, 5, 0, -20, 0, 16},
                                                           {-1, 0, 18, 0, -48, 0, 32},
                                                           {0, -7, 0, 56, 0, -112, 0, 64}};

}  // namespace

ChiSquareMixture::ChiSquareMixture(const std::vector<Term>& terms) {
  double largest = 0;
  for (const Term& term : terms) largest = std::max(largest, term.weight);
  std::array<std::array<double, 2>, kBins> bins{};  // the sums of the ratios and of their squares
  for (const Term& term : terms) {
    const double ratio = term.weight / largest;
    if (!(ratio > 1e-100)) continue;
    std::array<double, 2>& bin = bins[bin_of(ratio)];
    bin = {bin[0] + term.degrees * ratio, bin[1] + term.degrees * ratio * ratio};
  }
  std::size_t count = 0;
  double sum = 0, squares = 0;
  for (const std::array<double, 2> bin : bins) {
    bins[count] = bin;
    count += bin[0] != 0 ? 1 : 0;
    sum += bin[0];
    squares += bin[1];
  }
  terms_.resize(count);
  const double unit = bins[0][0] / bins[0][1];
  for (std::size_t i = 0; i < count; ++i) {
    const double inverse = bins[i][0] / bins[i][1];
    terms_[i] = {unit / inverse, bins[i][0] * inverse};
  }
  scale_ = largest / unit;
  mean_ = largest * sum;
  variance_ = 2 * largest * largest * squares;
}

ChiSquareMixture ChiSquareMixture::times(const ChiSquareMixture& other) const {
  std::vector<Term> products(terms_.size() * other.terms_.size());
  auto next = products.begin();
  for (const Term& a : terms_) {
    for (const Term& b : other.terms_) {
      *next++ = {a.weight * b.weight, a.degrees * b.degrees};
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
  to_log_tails(&x, 1);
  return x;
}

void ChiSquareMixture::to_log_tails(double* x, std::size_t count) const {
  if (table_.empty()) {
    for (std::size_t i = 0; i < count; ++i) x[i] = computed_log_tail(x[i]);
    return;
  }
  constexpr std::size_t kAtOnce = 32;
  double logs[kAtOnce];
  for (const double* end = x + count; x < end; x += std::min<std::size_t>(kAtOnce, end - x)) {
    const std::size_t size = std::min<std::size_t>(kAtOnce, end - x);
    for (std::size_t i = 0; i < size; ++i) logs[i] = std::max(x[i] / mean_, 1e-300);
    log_each(logs, logs, size);
    for (std::size_t i = 0; i < size; ++i) {
      const double position = logs[i] * pieces_per_unit_ + kPiecesBelowMean;
      if (!(position >= 0 && position < kTablePieces)) {
        x[i] = computed_log_tail(x[i]);
        continue;
      }
      const auto piece = static_cast<std::ptrdiff_t>(position);
      const double* c = &table_[piece * kTableDegree];
      const double z = 2 * (position - piece) - 1, s = z * z;
      const double low = (c[0] + c[1] * z) + (c[2] + c[3] * z) * s;
      x[i] = std::min(0.0, low + ((c[4] + c[5] * z) + (c[6] + c[7] * z) * s) * (s * s));
    }
  }
}

double ChiSquareMixture::computed_log_tail(double x) const {
  if (x <= 1e-12 * mean_) return 0;
  if (terms_.size() == 1) return chi_square_log_tail(x / scale_, terms_[0].degrees);
  return saddlepoint_log_tail(x / scale_);
}

double ChiSquareMixture::saddlepoint_log_tail(double x) const {
  const std::size_t count = round_up(terms_.size(), kPanel);
  double weights[round_up(kBins, kPanel)], degrees[round_up(kBins, kPanel)];
  for (std::size_t i = 0; i < count; ++i) {
    const Term term = i < terms_.size() ? terms_[i] : Term{0, 0};
    weights[i] = term.weight;
    degrees[i] = term.degrees;
  }
  const auto [t, r_square, surplus] = vectorized([&](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    // The saddlepoint is s = (1 - gap) / 2, where sum degrees w / (1 - 2 w s) = x. The reciprocal
    // of that sum is concave in the gap, so Newton's steps from below rise to the root.
    double gap = degrees[0] / x;
    for (int iteration = 0; iteration < 100; ++iteration) {
      Pack firsts{}, seconds{};
      for (std::size_t i = 0; i < count; i += simd.kLanes) {
        const Pack weight = simd.load(weights + i), a = weight / (1.0 - weight + weight * gap);
        firsts += simd.load(degrees + i) * a;
        seconds += simd.load(degrees + i) * a * a;
      }
      const double first = lane_sum(firsts), step = first * (first - x) / (x * lane_sum(seconds));
      gap += step;
      if (step < 1e-8 * gap) break;
    }
    // With q = t a, u^2 = sum degrees q^2 / 2 and r^2 = sum degrees (q - log(1 + q)). The factor t
    // is kept apart, so that nothing cancels or divides by zero at the mean.
    const double twice = 1 - gap, inverse_square = twice > 0 ? 1 / (twice * twice) : 0;
    Pack squares{}, cubes{};
    for (std::size_t i = 0; i < count; i += simd.kLanes) {
      const Pack weight = simd.load(weights + i), left = 1.0 - weight + weight * gap;
      const Pack a = weight / left, q = twice * a, log_left = pack_log(left);
      const Pack cubic = cubic_remainder(q, log_left);
      cubes += simd.load(degrees + i) * a * a * a * cubic;
      squares += simd.load(degrees + i) * (q > simd.broadcast(1) ? (q + log_left) * inverse_square
                                                                 : a * a * (0.5 - q * cubic));
    }
    return std::array{twice, lane_sum(squares), lane_sum(cubes)};
  });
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
      const double share = std::cos(k * angle) * (k == 0 ? 1.0 : 2.0) / kTableDegree;
      for (std::size_t m = 0; m <= k; ++m) shares[m] += share * kChebyshev[k][m];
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
