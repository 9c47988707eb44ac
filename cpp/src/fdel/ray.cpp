#include "fdel/ray.hpp"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>

namespace tsdep::fdel::internal {
namespace {

// Roots are sought in the square root of the ratio, which is nearly linear in the distance.
constexpr double kRootTolerance = 1e-9;
// A root is accepted if the ratio there is this near to the critical value.
constexpr double kVerified = 1e-5;
// Where roots of a model's polynomials cancel or reach the unit circle, the profile is too ragged
// to have a root worth refining.
constexpr int kMaxFailures = 16;

}  // namespace

Ray::Ray(const Estimate& estimate, Moments& moments, std::vector<std::size_t> indices,
         const Vector& direction)
    : estimate_(estimate), moments_(moments), indices_(std::move(indices)) {
  const Matrix& cov = estimate.usable_cov();
  Matrix choice(indices_.size(), cov.rows);
  for (std::size_t i = 0; i < indices_.size(); ++i) choice(i, indices_[i]) = 1;
  const Vector pull = times(generalized_inverse(sandwich(choice, cov)), direction);
  slope_ = times(cov, transposed_times(choice, pull));
  for (std::size_t i = 0; i < indices_.size(); ++i) slope_[indices_[i]] = direction[i];
  known_.push_back({0, estimate.best.x});
}

const Ray::Known& Ray::nearest(double distance) const {
  // From the end, so that a verified point replaces an earlier one at the same distance.
  return *std::min_element(known_.rbegin(), known_.rend(), [&](const Known& a, const Known& b) {
    return std::abs(a.distance - distance) < std::abs(b.distance - distance);
  });
}

Vector Ray::point(double distance) const {
  const Known& from = nearest(distance);
  const Box& box = estimate_.system->box;
  Vector theta = from.theta;
  for (std::size_t k = 0; k < theta.size(); ++k) theta[k] += (distance - from.distance) * slope_[k];
  for (const std::size_t k : indices_) {
    theta[k] = std::clamp(estimate_.best.x[k] + distance * slope_[k], box.lower[k], box.upper[k]);
  }
  return theta;
}

Minimum Ray::solve(double distance, Vector start) {
  const Vector pinned = point(distance);
  for (const std::size_t k : indices_) start[k] = pinned[k];
  Minimum found = estimate_.minimize_rest(moments_, indices_, start);
  failures_ += !found.converged && indices_.size() < slope_.size();
  found.value -= estimate_.best.value;
  return found;
}

Minimum Ray::follow(double distance) {
  Minimum found = solve(distance, point(distance));
  if (!std::isfinite(found.value) && indices_.size() < slope_.size()) {
    Minimum other = solve(distance, nearest(distance).theta);
    if (!std::isnan(other.value)) found = std::move(other);
  }
  if (std::isfinite(found.value)) known_.push_back({distance, found.x});
  return found;
}

Minimum Ray::verify(double distance) {
  Minimum warm = follow(distance);
  if (indices_.size() == slope_.size()) return warm;
  Minimum cold = solve(distance, estimate_.best.x);
  if (std::isnan(cold.value) || cold.value >= warm.value - kVerified / 10) return warm;
  if (std::isfinite(cold.value)) known_.push_back({distance, cold.x});
  return cold;
}

double Ray::reach() const {
  const Box& box = estimate_.system->box;
  double distance = HUGE_VAL;
  for (const std::size_t k : indices_) {
    if (slope_[k] == 0) continue;
    const double bound = slope_[k] > 0 ? box.upper[k] : box.lower[k];
    distance = std::min(distance, (bound - estimate_.best.x[k]) / slope_[k]);
  }
  return distance;
}

Crossing Ray::stop_at(double distance) const {
  const bool touches = !estimate_.names_at_bound(nearest(distance).theta).empty();
  return {distance, touches ? Edge::bound : Edge::jump};
}

Crossing Ray::cross(double critical_value, double guess) {
  const double limit = reach(), goal = std::sqrt(critical_value);
  double inside = 0, inside_gap = -goal, step = guess;
  // Negative inside the set, whose known extent it then pushes out.
  const auto record = [&](double distance, const Minimum& found) {
    if (!std::isfinite(found.value)) return 1e6;
    const double gap = std::sqrt(std::max(found.value, 0.0)) - goal;
    if (std::abs(gap) < kRootTolerance) return 0.0;
    if (gap < 0 && distance > inside) {
      inside = distance;
      inside_gap = gap;
    }
    return gap;
  };
  const auto gap_at = [&](double distance) {
    return failures_ < kMaxFailures ? record(distance, follow(distance)) : 0;
  };

  for (int attempt = 0; attempt < 200 && failures_ < kMaxFailures; ++attempt) {
    if (inside >= limit || inside > 1e12 * guess) return {limit, Edge::bound};
    const double from = inside, from_gap = inside_gap, trial = std::min(from + step, limit);
    const Minimum found = follow(trial);
    const double gap = record(trial, found);
    if (!std::isfinite(found.value)) {
      // Past the hull or the parameter space, or too far from a warm start: try a shorter step.
      step = (trial - from) / 2;
      if (step > 1e-9 * (from + guess)) continue;
      return {inside, std::isnan(found.value) ? Edge::bound : Edge::jump};
    }
    if (gap < 0) {
      // A little past where a straight line would cross, so as to bracket the root closely.
      step = (trial - from) * (gap > from_gap ? std::min(1.2 * gap / (from_gap - gap), 2.0) : 2);
      continue;
    }
    std::uintmax_t iterations = 40;
    const auto [low, high] = boost::math::tools::toms748_solve(
        gap_at, from, trial, from_gap, gap, boost::math::tools::eps_tolerance<double>(40),
        iterations);
    if (std::abs(verify(low).value - critical_value) < kVerified) return {low, Edge::root};
    // The set goes on if another valley of the other parameters lies lower here.
    const double beyond = std::min(high + 1e-6 * guess, limit);
    if (record(beyond, verify(beyond)) >= 0) break;
    step = guess / 8;
  }
  return stop_at(inside);
}

}  // namespace tsdep::fdel::internal
