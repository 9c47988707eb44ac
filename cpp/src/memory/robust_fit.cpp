#include "memory/robust_fit.hpp"

#include <algorithm>
#include <cmath>

#include "memory/memory_band.hpp"
#include "memory/scan.hpp"
#include "memory/spectrum_mix.hpp"
#include "numerics/require.hpp"
#include "numerics/special.hpp"
#include "tsdep/local_whittle.hpp"

namespace tsdep::detail {
namespace {

// Coarse pools find the valleys. Fine ones move d by under 1% of its standard error, and not at all
// in a band of up to 512 frequencies.
constexpr std::size_t kCoarse = 32;
constexpr std::size_t kFine = 256;
constexpr double kStep = 0.05;
// No periodogram falls faster than that of a random walk.
constexpr double kSteepest = 1;

// The scan's points, and finer ones around the estimate, on the scale of its least possible error.
Matrix profile_around(double d, double error, const Scan& scan, SpectrumMix& mix) {
  std::vector<std::pair<double, double>> points;
  points.reserve(2 * scan.points.size());
  for (std::size_t i = 0; i < scan.points.size(); ++i) {
    points.emplace_back(scan.points[i], scan.values[i]);
  }
  const double least = mix.deviance(d);
  points.emplace_back(d, least);
  for (const double sign : {-1.0, 1.0}) {
    double offset = error;
    while (offset < 2 * kStep) {
      const double point = d + sign * offset;
      offset *= 1.6;
      if (point <= scan.points.front() || point >= scan.points.back()) break;
      points.emplace_back(point, mix.deviance(point));
    }
  }
  std::sort(points.begin(), points.end());
  Matrix profile(points.size(), 2);
  for (std::size_t i = 0; i < points.size(); ++i) {
    profile(i, 0) = points[i].first;
    profile(i, 1) = std::max(points[i].second - least, 0.0);
  }
  return profile;
}

}  // namespace

RobustFit fit_robust(View ordinates, std::size_t n, Contamination contamination, double left) {
  // Under noise, a negative d would only bend the top of the band.
  const double lowest = contamination.noise ? 0 : kLeastMemory;
  SpectrumMix coarse(PooledBand(ordinates, kCoarse), n, contamination, 1e-5);
  SpectrumMix fine(PooledBand(ordinates, kFine), n, contamination, 1e-10);
  const auto rough = [&](double d) { return coarse.deviance(d); };
  const Scan scan(rough, lowest, kSteepest, std::lround((kSteepest - lowest) / kStep), false);
  const double near = scan.minimum(rough, 12);

  RobustFit fit;
  const double error = 0.5 / std::sqrt(ordinates.size());
  fit.d = descend_from(near, error, lowest, kSteepest, [&](double d) { return fine.deviance(d); });
  fit.profile = profile_around(fit.d, error, scan, coarse);
  for (std::size_t i = 0; i < fit.profile.rows; ++i) fit.profile(i, 1) *= left;
  fit.deviance = fine.deviance(fit.d);
  const double without_memory = fit.profile(contamination.noise ? 0 : fit.profile.rows - 1, 1);
  fit.shows_memory = without_memory > chi_square_upper_quantile(0.05, 1);
  if (!fit.shows_memory) {
    fit.d = contamination.noise ? 0 : kSteepest;
    fit.noise_ratio = contamination.noise ? HUGE_VAL : 0;
    fit.shift_ratio = contamination.shifts ? HUGE_VAL : 0;
  } else {
    fit.noise_ratio = fine.noise_ratio();
    fit.shift_ratio = fine.shift_ratio();
  }
  fit.at_bound = fit.d < lowest + 1e-6 || fit.d > kSteepest - 1e-6;
  return fit;
}

}  // namespace tsdep::detail

tsdep::Interval tsdep::profile_interval(const Matrix& profile, double level) {
  const double goal = normal_interval(0, 1, level).upper;
  // The square root of the ratio is nearly linear on each side of the estimate.
  const auto root = [&](std::size_t i) { return std::sqrt(profile(i, 1)); };
  const auto crossing = [&](std::size_t inside, std::size_t outside) {
    const double share = (goal - root(inside)) / (root(outside) - root(inside));
    return profile(inside, 0) + share * (profile(outside, 0) - profile(inside, 0));
  };
  std::size_t first = 0, last = profile.rows - 1;
  while (first < profile.rows && root(first) > goal) ++first;
  detail::require(first < profile.rows, "the profile has no point within the interval; give the ",
                  "profile of a fit with noise or shifts");
  while (root(last) > goal) --last;
  return {first == 0 ? profile(0, 0) : crossing(first, first - 1),
          last + 1 == profile.rows ? profile(last, 0) : crossing(last, last + 1)};
}
