#include "analysis/effect.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::detail {
namespace {

constexpr double kMiss = 0.05;
// The part of that spent on a bound that holds for all lags at once, and keeps the interval short.
constexpr double kMissOfBound = 0.005;
constexpr double kLargestCorrelation = 1 - 1e-12;
// Ranks and fitted terms put an error of about this over n of its variance into a shock, which
// lowers a strong correlation. Set on Gaussian pairs with a correlation of 0.9.
constexpr double kCleaningNoise = 2;

double normal_mass(double low, double high) {
  return high <= low ? 0 : (std::erfc(low / std::sqrt(2.0)) - std::erfc(high / std::sqrt(2.0))) / 2;
}

// The hybrid interval of Andrews, Kitagawa and McCloskey (2024) for the mean of a score z > 0 that
// won because it exceeded `least` in size. The limits are distances from z.
Interval winners_limits(double z, double least, double weight) {
  const double bound = -normal_quantile(kMissOfBound * weight / 2);
  const auto below = [&](double mean) {
    const double negative = normal_mass(-bound, std::min(bound, -least - mean));
    const double from = std::max(-bound, least - mean);
    return (negative + normal_mass(from, z - mean)) /
           (negative + normal_mass(from, bound) + 1e-300);
  };
  const auto solve = [&](double chance) {
    double low = z - bound, high = z + bound;
    for (int i = 0; i < 40; ++i) (below((low + high) / 2) > chance ? low : high) = (low + high) / 2;
    return low - z;
  };
  const double tail = (kMiss - kMissOfBound) / (1 - kMissOfBound) / 2;
  return {std::min(0.0, solve(1 - tail)), std::max(0.0, solve(tail))};
}

}  // namespace

// The variance comes from the influence function, which allows for sizes that move together.
Effect::Effect(const Streams& x, const Streams& y, int lag) {
  const Values &u = x.features[kShock].values, &v = y.features[kShock].values;
  const std::size_t x_first = std::max(lag, 0), y_first = std::max(-lag, 0),
                    size = u.size() - std::abs(lag);
  const double* x_active = x.activity.empty() ? nullptr : x.activity.data() + x_first;
  const double* y_active = y.activity.empty() ? nullptr : y.activity.data() + y_first;
  const auto [rows, aa, bb, ab, abab, ab_norm, norm_norm] =
      vectorized([=, left = u.data() + x_first, right = v.data() + y_first](auto simd) {
        using Pack = PackOf<decltype(simd)>;
        Pack sums[7] = {};
        const auto add = [&](const auto& read, Pack counts) TSDEP_INLINED {
          if (x_active != nullptr) counts = read(x_active) > Pack{} ? counts : Pack{};
          if (y_active != nullptr) counts = read(y_active) > Pack{} ? counts : Pack{};
          const Pack a = counts * read(left), b = counts * read(right);
          const Pack product = a * b, norm = (a * a + b * b) * 0.5;
          sums[0] += counts;
          sums[1] += a * a;
          sums[2] += b * b;
          sums[3] += product;
          sums[4] += product * product;
          sums[5] += product * norm;
          sums[6] += norm * norm;
        };
        std::size_t t = 0;
        for (; t + simd.kLanes <= size; t += simd.kLanes) {
          add([&](const double* values) TSDEP_INLINED { return simd.load(values + t); },
              simd.broadcast(1));
        }
        for (; t < size; ++t)
          add([&](const double* values) TSDEP_INLINED { return Pack{values[t]}; }, Pack{1});
        std::array<double, 7> totals{};
#pragma GCC unroll 7
        for (std::size_t k = 0; k < totals.size(); ++k) totals[k] = lane_sum(sums[k]);
        return totals;
      });
  count = rows;
  if (aa * bb == 0) return;
  correlation = std::clamp(ab / std::sqrt(aa * bb), -1.0, 1.0);
  const double r = std::clamp(correlation, -kLargestCorrelation, kLargestCorrelation);
  // Below the normal law's value there is only noise.
  variance = std::max(1.0, (abab - 2 * r * ab_norm + r * r * norm_norm) / rows / square(1 - r * r));
}

double shock_correlation(const Streams& x, const Streams& y, int lag) {
  if (!x.activity.empty() || !y.activity.empty()) return Effect(x, y, lag).correlation;
  const Values& later = (lag >= 0 ? x : y).features[kShock].values;
  const Values& earlier = (lag >= 0 ? y : x).features[kShock].values;
  const std::size_t skipped = std::abs(lag), size = later.size() - skipped;
  if (size < skipped) return Effect(x, y, lag).correlation;
  // The squares of a whole stream add up to its length.
  const double squares =
      (later.size() - dot(later.data(), later.data(), skipped)) *
      (later.size() - dot(earlier.data() + size, earlier.data() + size, skipped));
  const double product = dot(later.data() + skipped, earlier.data(), size);
  return squares > 0 ? std::clamp(product / std::sqrt(squares), -1.0, 1.0) : 0;
}

Interval Effect::interval(double bartlett_factor, const std::optional<Peak>& peak) const {
  if (count <= 3) return {-1, 1};
  Interval limits{normal_quantile(kMiss / 2), -normal_quantile(kMiss / 2)};
  if (peak)
    limits = winners_limits(std::sqrt(peak->square), std::sqrt(peak->runner_up), peak->weight);
  const double size = std::abs(correlation),
               centre = std::atanh(std::min(size, kLargestCorrelation));
  // The link itself adds its square to Bartlett's factor.
  const double error =
      std::sqrt(variance * std::max(1.0, bartlett_factor - size * size) / (count - 3));
  const double lower = std::min(size, std::tanh(centre + limits.lower * error));
  const double upper =
      std::min(1.0, std::tanh(centre + limits.upper * error) * (1 + kCleaningNoise / count));
  return correlation < 0 ? Interval{-upper, -lower} : Interval{lower, upper};
}

}  // namespace tsdep::detail
