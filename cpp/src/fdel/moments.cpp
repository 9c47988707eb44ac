#include "fdel/moments.hpp"

#include <algorithm>

#include "numerics/parallel.hpp"
#include "numerics/simd.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep::fdel::internal {
namespace {

// A difference aims to change the equations by this share, whatever the units of theta.
constexpr double kChange = 1e-6;

double mean_ratio(View numerators, View denominators) {
  double total = 0;
  for (std::size_t j = 0; j < numerators.size(); ++j) total += numerators[j] / denominators[j];
  return total / numerators.size();
}

}  // namespace

bool needs_units(const System& system, Form form) {
  return form == Form::plain ? system.has_target() : system.density == System::Density::absolute;
}

Moments::Moments(const System& system, const Sample& sample, Form form, double precision)
    : system_(system),
      periodogram_(sample.periodogram),
      form_(form),
      precision_(precision),
      unit_(needs_units(system, form) ? sample.variance() : 1),
      variance_factor_(sample.variance_factor),
      steps_(system.size()) {}

Moments::Moments(const System& system, View spectrum)
    : system_(system),
      periodogram_(spectrum),
      form_(Form::plain),
      precision_(kFullPrecision),
      unit_(1),
      steps_(system.size()) {}

bool Moments::combine(const Terms& terms, Matrix& z) {
  const std::size_t count = periodogram_.size(), equations = terms.g.rows;
  reshape(z, equations + (form_ == Form::squared), count);
  const bool profiled = form_ != Form::plain && system_.density == System::Density::up_to_scale;
  const double level = profiled ? mean_ratio(periodogram_, terms.density) : 1;
  for (std::size_t a = 0; a < z.rows; ++a) {
    const double scale = a < scales_.size() ? scales_[a] : 1;
    vectorized([&, out = z.row(a), unit = unit_, f = terms.density.data(), x = periodogram_] {
      if (a == equations) {
        for (std::size_t j = 0; j < count; ++j) {
          const double ratio = unit * x[j] / f[j];
          out[j] = scale * (0.5 * ratio * ratio - 1);
        }
        return;
      }
      const double *g = terms.g.row(a), target = system_.target[a];
      if (form_ == Form::plain) {
        for (std::size_t j = 0; j < count; ++j)
          out[j] = scale * (kPi * unit * x[j] * g[j] - target);
      } else {
        for (std::size_t j = 0; j < count; ++j)
          out[j] = scale * g[j] * (unit * x[j] - level * f[j]);
      }
    });
  }
  if (!scales_.empty()) return std::isfinite(sum(z.values));
  if (std::isnan(unit_scale(z.values))) return false;
  for (std::size_t a = 0; a < z.rows; ++a) scales_.push_back(unit_scale({z.row(a), count}));
  return combine(terms, z);
}

bool Moments::move_to(View theta) {
  if (valid_ && std::equal(theta.begin(), theta.end(), theta_.begin())) return true;
  check_interrupt();
  valid_ = false;
  theta_.assign(theta.begin(), theta.end());
  system_.evaluate(theta_, form_ != Form::plain, terms_);
  return valid_ = combine(terms_, values_);
}

double Moments::ratio_at(View theta) {
  return move_to(theta) ? factor() * solve_dual(values_, precision_).value : NAN;
}

Matrix Moments::spread() const {
  if (form_ != Form::plain || !system_.has_target()) return gram(values_);
  Matrix uncentred = values_;
  for (std::size_t a = 0; a < uncentred.rows; ++a) {
    const double target = scales_[a] * system_.target[a];
    for (std::size_t j = 0; j < uncentred.cols; ++j) uncentred(a, j) += target;
  }
  return gram(uncentred);
}

// Writes the values at theta + step, in coordinate k, to shifted_.
bool Moments::shift(std::size_t k, double step, const std::optional<Matrix>& jacobian) {
  check_interrupt();
  Vector theta = theta_;
  theta[k] += step;
  if (theta[k] < system_.box.lower[k] || theta[k] > system_.box.upper[k]) return false;
  if (!jacobian) {
    system_.evaluate(theta, form_ != Form::plain, shifted_terms_);
    return combine(shifted_terms_, shifted_);
  }
  Matrix& g = shifted_terms_.g = terms_.g;
  for (std::size_t a = 0; a < g.rows; ++a) {
    const double* slope = jacobian->row(a * theta.size() + k);
    for (std::size_t j = 0; j < g.cols; ++j) g(a, j) += step * slope[j];
  }
  if (form_ != Form::plain) shifted_terms_.density = system_.density_at(theta);
  return combine(shifted_terms_, shifted_);
}

// Turns shifted_ into a difference, and returns the largest relative change in an equation.
double Moments::subtract_values() {
  const std::size_t count = values_.cols;
  double change = 0;
  for (std::size_t a = 0; a < values_.rows; ++a) {
    double* moved = shifted_.row(a);
    const double* here = values_.row(a);
    vectorized([=] {
      for (std::size_t j = 0; j < count; ++j) moved[j] -= here[j];
    });
    const double size = dot(here, here, count);
    if (size > 0) change = std::max(change, dot(moved, moved, count) / size);
  }
  return std::sqrt(change);
}

// Leaves a forward difference in shifted_, and returns its step: zero if none can be taken.
double Moments::difference(std::size_t k, const std::optional<Matrix>& jacobian) {
  constexpr int kAttempts = 12;
  const double theta = theta_[k], least = 1e-13 * std::abs(theta);
  double size = steps_[k] > 0 ? steps_[k] : kChange * (theta == 0 ? 1 : std::abs(theta));
  double taken = 0;
  bool grew = false;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    size = std::max(size, least);
    double step = (theta + size) - theta;
    bool shifted = shift(k, step, jacobian);
    if (!shifted) {
      step = (theta - size) - theta;
      shifted = shift(k, step, jacobian);
    }
    if (!shifted) {
      taken = 0;
      if (grew) break;
      size *= 1e-3;
      continue;
    }
    taken = step;
    const double change = subtract_values();
    const bool too_large = change > 100 * kChange && !grew && size > least;
    if (change >= kChange / 100 && !too_large) break;
    grew = !too_large;
    size *= change == 0 ? 100 : kChange / change;
  }
  steps_[k] = std::abs(taken);
  return taken;
}

Matrix Moments::slopes(View weights, const Box& box) {
  const std::optional<Matrix> jacobian = system_.jacobian(theta_);
  Matrix sums(theta_.size(), values_.rows);
  for (std::size_t k = 0; k < sums.rows; ++k) {
    const double step = box.lower[k] == box.upper[k] ? 0 : difference(k, jacobian);
    for (std::size_t a = 0; a < sums.cols && step != 0; ++a) {
      sums(k, a) = dot(shifted_.row(a), weights.data(), weights.size()) / step;
    }
  }
  return sums;
}

}  // namespace tsdep::fdel::internal
