#include "fdel/ray.hpp"

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>

namespace tsdep::fdel::internal {
namespace {

// Roots are sought in the square root of the ratio, which is nearly linear in the distance.
constexpr double kRootTolerance = 1e-9;
// A root is accepted if the ratio there is this near to the critical value.
constexpr double kVerified = 1e-5;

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
  Minimum found =
      minimize_ratio(moments_, estimate_.pinned(indices_, point(distance)), std::move(start));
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

Crossing Ray::cross(double critical_value, double guess) {
  const double limit = reach(), goal = std::sqrt(critical_value);
  const auto gap = [&](const Minimum& found) {
    if (std::isnan(found.value)) return HUGE_VAL;
    const double difference = std::sqrt(std::max(found.value, 0.0)) - goal;
    return std::abs(difference) < kRootTolerance ? 0 : difference;
  };
  double inside = 0, inside_gap = -goal, step = guess;
  for (int attempt = 0; attempt < 400; ++attempt) {
    if (inside >= limit || inside > 1e12 * guess) return {limit, Edge::bound};
    const double trial = std::min(inside + step, limit);
    Minimum found = follow(trial);
    // Past the hull or the parameter space; or the start was too far, and a shorter step will tell.
    if (!std::isfinite(found.value)) {
      step = (trial - inside) / 2;
      if (step > 1e-9 * (inside + guess)) continue;
      return {inside, std::isnan(found.value) ? Edge::bound : Edge::jump};
    }
    if (gap(found) < 0) {
      // A little past where a straight line would cross, so as to bracket the root closely.
      const double rise = gap(found) - inside_gap;
      const double ahead = rise > 0 ? -1.2 * gap(found) / rise : 2;
      step = (trial - inside) * std::min(ahead, 2.0);
      inside = trial;
      inside_gap = gap(found);
      continue;
    }
    std::uintmax_t iterations = 60;
    const auto bracket = boost::math::tools::toms748_solve(
        [&](double distance) { return std::min(gap(follow(distance)), 1e6); }, inside, trial,
        inside_gap, gap(found), boost::math::tools::eps_tolerance<double>(44), iterations);
    const double root = (bracket.first + bracket.second) / 2;
    found = verify(root);
    if (std::abs(found.value - critical_value) < kVerified) return {root, Edge::root};
    // Another valley of the other parameters lies lower here, so the set goes on.
    const double beyond = bracket.second + 1e-6 * guess;
    found = verify(std::min(beyond, limit));
    if (gap(found) >= 0) return {root, Edge::jump};
    inside = beyond;
    inside_gap = gap(found);
    step = guess / 8;
  }
  return {inside, Edge::jump};
}

}  // namespace tsdep::fdel::internal
