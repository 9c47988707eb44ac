#include "memory/short_run.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "memory/pooled_band.hpp"
#include "numerics/minimize.hpp"
#include "numerics/vector_math.hpp"
#include "spectral/dft.hpp"

namespace tsdep::detail {
namespace {

// Roots or memory nearer to 1 would mimic level shifts, and take out what the test looks for.
constexpr double kLargestRoot = 0.9;
constexpr double kLargestMemory = 0.5;
constexpr double kMostNoise = 1e4;
constexpr std::size_t kParameters = 4;

// |1 + coefficient exp(i l)|^2, given |1 - exp(i l)|^2.
double gain(double coefficient, double step) {
  return square(1 + coefficient) - coefficient * step;
}
double squared_step(double frequency) { return square(2 * std::sin(frequency / 2)); }

// Whittle's objective in (d, ar, ma, noise), with the scale profiled out.
class Objective {
 public:
  Objective(View ordinates, std::size_t n) : band_(ordinates, 8, ordinates.size() / 64 + 1) {
    for (const double log_j : band_.logs) {
      steps_.push_back(squared_step(fourier_frequency(std::exp(log_j), n)));
      log_steps_.push_back(std::log(steps_.back()));
    }
  }

  double operator()(const std::vector<double>& at, std::vector<double>& gradient,
                    Matrix* curvature) const {
    const ShortRun model{at[0], at[1], at[2], at[3]};
    std::array<double, kParameters> means{}, weighted{};
    if (curvature != nullptr) *curvature = Matrix(kParameters, kParameters);
    double level = 0, mean_log = 0;
    for (std::size_t k = 0; k < band_.size(); ++k) {
      const double step = steps_[k], share = band_.counts[k] / band_.ends.back();
      const double above = gain(model.ma, step), below = gain(-model.ar, step);
      const double signal = above / below * std::exp(-model.d * log_steps_[k]);
      const double shape = signal + model.noise, part = signal / shape;
      const double ratio = share * band_.means[k] / shape;
      const std::array slopes{-part * log_steps_[k], part * (2 - 2 * model.ar - step) / below,
                              part * (2 + 2 * model.ma - step) / above, 1 / shape};
      level += ratio;
      mean_log += share * std::log(shape);
      for (std::size_t a = 0; a < kParameters; ++a) {
        means[a] += share * slopes[a];
        weighted[a] += ratio * slopes[a];
        for (std::size_t b = 0; curvature != nullptr && b < kParameters; ++b) {
          (*curvature)(a, b) += share * slopes[a] * slopes[b];
        }
      }
    }
    for (std::size_t a = 0; a < kParameters; ++a) gradient[a] = means[a] - weighted[a] / level;
    return std::log(level) + mean_log;
  }

 private:
  PooledBand band_;
  std::vector<double> steps_, log_steps_;
};

}  // namespace

double ShortRun::bend(double frequency) const {
  const double step = squared_step(frequency);
  return gain(ma, step) / gain(-ar, step) + (noise > 0 ? noise * std::pow(step, d) : 0);
}

ShortRun fit_short_run(View ordinates, std::size_t n) {
  const Objective objective(ordinates, n);
  const double count = ordinates.size();
  ShortRun best;
  double least = HUGE_VAL;
  // Each of `ar`, `ma` and `noise` is 1 if that term is free.
  const auto consider = [&](int ar, int ma, int noise, std::vector<double> start) {
    const BoundedProblem problem{
        std::cref(objective),
        {noise > 0 ? 0 : -kLargestMemory, -ar * kLargestRoot, -ma * kLargestRoot, 0},
        {kLargestMemory, ar * kLargestRoot, ma * kLargestRoot, noise * kMostNoise},
        1e-9 / count};
    Minimum found = minimize(problem, std::move(start));
    const double criterion = found.value + (ar + ma + noise) / count;
    if (criterion < least) {
      least = criterion;
      best = {found.x[0], found.x[1] + 0.0, found.x[2] + 0.0, found.x[3]};
    }
    return std::move(found.x);
  };
  const std::vector<double> fractional = consider(0, 0, 0, {0, 0, 0, 0});
  // Either term alone starts a search for both, since at zero the two cancel.
  consider(1, 1, 0, consider(1, 0, 0, fractional));
  consider(1, 1, 0, consider(0, 1, 0, fractional));
  consider(1, 0, 0, {0, 0.8, 0, 0});
  consider(0, 0, 1, {0.3, 0, 0, 1});
  return best;
}

}  // namespace tsdep::detail
