#include "series/scale.hpp"

#include <algorithm>
#include <array>

#include "numerics/pack_math.hpp"
#include "series/breaks.hpp"

namespace tsdep::detail {
namespace {

// One error counts as at most this many mean sizes, and a step lowers the expected size to no less
// than this share of it.
constexpr double kLargestSize = 6;
constexpr double kSmallestShare = 0.25;

constexpr std::array<double, RunningAverages::kCount> kRates{0.03, 0.1, 0.3};
struct Smoother {
  std::size_t rate;  // of those
  double share;  // of the average in the mix; the mean keeps a quiet stretch from bringing it to 0
};
constexpr std::array<Smoother, 5> kSmoothers{{{0, 0.9}, {1, 0.5}, {1, 0.9}, {2, 0.5}, {2, 0.9}}};
constexpr std::size_t kPiece = 512;

// Over their mean, and limited.
Values relative_sizes(View errors) {
  Values sizes = sizes_of(errors);
  for (int round = 0; round < 2; ++round) {
    const double scale = 1 / std::max(mean_size(sizes), 1e-300);
    for (double& size : sizes) size *= scale;
    if (round == 0) clip(sizes, 0, kLargestSize);
  }
  return sizes;
}

// Calls visit(first, count, averages) for each piece, with a row of kPiece averages for each rate.
template <class Visit>
void for_each_piece(View sizes, const Visit& visit) {
  RunningAverages running{kRates, {1, 1, 1, 1}};
  Values averages(RunningAverages::kCount * kPiece, 1.0);
  for (std::size_t first = 0; first < sizes.size(); first += kPiece) {
    const std::size_t count = std::min(kPiece, sizes.size() - first);
    running.advance(sizes.slice(first, count), averages.data(), kPiece);
    visit(first, count, averages.data());
  }
}

// The Laplace log-likelihood of a piece of sizes, padded with NaN.
double likelihood(const double* sizes, const double* averages, std::size_t count, double share) {
  return vectorized([=](auto simd) {
    using Pack = PackOf<decltype(simd)>;
    Pack total{};
    // An expected size lies between 0.1 and the number of rows, so a few can share one logarithm.
    constexpr std::size_t kShared = 16 * decltype(simd)::kLanes;
    for (std::size_t first = 0; first < count; first += kShared) {
      Pack product = simd.broadcast(1);
      for (std::size_t t = first; t < std::min(count, first + kShared); t += simd.kLanes) {
        const Pack size = simd.load(sizes + t),
                   expected = 1.0 + share * (simd.load(averages + t) - 1.0);
        product *= size >= Pack{} ? expected : simd.broadcast(1);
        total += size >= Pack{} ? size / expected : Pack{};
      }
      total += pack_log(product);
    }
    return -lane_sum(total);
  });
}

}  // namespace

void divide_by_seasonal_size(Values& errors, const Cycle& cycle) {
  const Values sizes = relative_sizes(errors);
  Values rest = sizes;
  if (cycle.remove_from(rest).empty()) return;
  for (std::size_t t = 0; t < errors.size(); ++t) {
    errors[t] /= std::max(kSmallestShare, sizes[t] - rest[t]);
  }
}

std::vector<std::size_t> divide_between_breaks(Values& errors) {
  Values roots = relative_sizes(errors);  // whose roots are nearly normal
  for (double& root : roots) root = std::sqrt(root);
  Steps steps = find_steps(roots);
  if (steps.breaks.empty()) return {};
  steps.slope = false;
  const Values expected = steps.pattern(relative_sizes(errors));
  for (std::size_t t = 0; t < errors.size(); ++t) errors[t] /= std::max(1e-2, expected[t]);
  return steps.breaks;
}

// Fisher's scoring for a gamma regression with a logarithmic link.
void divide_by_driven_size(Values& errors, const Drivers& drivers) {
  for (int round = 0; round < 3 && !drivers.empty(); ++round) {
    const Values sizes = relative_sizes(errors);
    Regression regression(sizes);
    offer_shapes(drivers, regression);
    regression.fit(false);
    if (!regression.has_terms()) return;
    for (std::size_t t = 0; t < errors.size(); ++t) {
      const double expected = sizes[t] - regression.errors()[t];
      errors[t] /= expected < kSmallestShare ? kSmallestShare : expected;
    }
  }
}

bool divide_by_recent_size(Values& errors) {
  const Values sizes = relative_sizes(errors);
  const Spread spread = spread_of(sizes);
  if (spread.variance == 0) return false;
  // Schwarz's bar for a quasi-likelihood, whose dispersion is the variance of the relative sizes.
  const double bar = spread.variance * std::log(spread.count) / 2 - spread.count;
  std::array<double, kSmoothers.size()> fits{};
  for_each_piece(sizes, [&](std::size_t first, std::size_t count, const double* averages) {
    double piece[kPiece];
    std::fill(std::copy_n(&sizes[first], count, piece), piece + round_up(count, kPanel), NAN);
    for (std::size_t i = 0; i < fits.size(); ++i) {
      fits[i] +=
          likelihood(piece, averages + kSmoothers[i].rate * kPiece, count, kSmoothers[i].share);
    }
  });
  const std::size_t best = std::max_element(fits.begin(), fits.end()) - fits.begin();
  if (!(fits[best] > bar)) return false;
  for_each_piece(sizes, [&](std::size_t first, std::size_t count, const double* averages) {
    const double* own = averages + kSmoothers[best].rate * kPiece;
    for (std::size_t t = 0; t < count; ++t)
      errors[first + t] /= 1 + kSmoothers[best].share * (own[t] - 1);
  });
  return true;
}

}  // namespace tsdep::detail
