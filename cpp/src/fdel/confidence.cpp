// Profile intervals and regions.
#include <algorithm>
#include <numeric>

#include "fdel/ray.hpp"
#include "numerics/special.hpp"

namespace tsdep::fdel {

using namespace internal;

namespace {

constexpr double kLeastCritical = 1e-12;
constexpr int kMostRounds = 6;
constexpr double kSettled = 0.1;  // about the error of a simulated critical value

// A set is simulated several times, so it takes fewer draws than a test: as many as a fixed budget
// buys, and enough to leave ten beyond the critical value. Its level holds with any number.
std::size_t automatic_draws(const Estimate& estimate, double level) {
  constexpr std::size_t kBudget = std::size_t{1} << 17, kRound = 200;
  const std::size_t affordable =
      std::clamp<std::size_t>(kBudget / estimate.cost_of_draw() / kRound, 1, 5) * kRound;
  const double needed = std::min(std::round(10 / (1 - level)), 10000.0);
  return std::max(affordable, static_cast<std::size_t>(needed)) - 1;
}

// Empty if no law can be simulated there, unless the caller insists on one.
std::optional<double> simulated_at(const Estimate& estimate, const Vector& theta,
                                   const std::vector<std::size_t>& indices, double level,
                                   CalibrationOptions options) {
  const bool automatic = options.method == Calibration::automatic;
  if (automatic && !options.draws) options.draws = automatic_draws(estimate, level);
  try {
    const NullLaw law = estimate.simulate_subset(theta, indices);
    return std::max(simulated_critical_value(law, level, options), kLeastCritical);
  } catch (const CannotSimulate&) {
    if (automatic) return std::nullopt;
    throw;
  }
}

ConfidenceSet calibrated_set(const Estimate& estimate, const std::vector<std::size_t>& indices,
                             double level, const CalibrationOptions& options) {
  require(level > 0 && level < 1, "level is ", level,
          "; give a probability between 0 and 1, such as 0.95");
  for (const std::size_t index : indices) estimate.require_index(index);
  estimate.usable_cov();
  ConfidenceSet set;
  set.calibration = estimate.choose(options);
  if (set.calibration == Calibration::simulated) {
    if (const auto simulated = simulated_at(estimate, estimate.best.x, indices, level, options)) {
      set.critical_value = *simulated;
      return set;
    }
    set.calibration = estimate.choose({Calibration::mixture});
  }
  const Vector weights =
      set.calibration == Calibration::mixture ? estimate.subset_weights(indices) : Vector();
  set.critical_value = weights.empty() ? chi_square_upper_quantile(1 - level, indices.size())
                                       : mixture_critical_value(weights, level);
  set.critical_value = std::max(set.critical_value, kLeastCritical);
  set.warnings = estimate.cautions(set.calibration);
  return set;
}

void warn_about_edges(ConfidenceSet& set, const std::string& subject) {
  const auto has = [&](Edge edge) { return std::count(set.edges.begin(), set.edges.end(), edge); };
  if (has(Edge::bound) > 0) {
    set.warnings.push_back({WarningKind::convergence,
                            subject + " runs into a bound of the parameter space and is cut off "
                                      "there: the data do not rule out values at the bound."});
  }
  if (has(Edge::jump) > 0) {
    set.warnings.push_back({WarningKind::convergence,
                            subject +
                                " ends where the ratio jumps past its critical value, so it "
                                "is approximate. The equations may not be smooth, or the model may "
                                "have more parameters than the data can tell apart."});
  }
}

double end_of(const Estimate& estimate, const Ray& ray, double distance, std::size_t index,
              double sign) {
  if (std::isfinite(distance)) return ray.point(distance)[index];
  return sign > 0 ? estimate.system->box.upper[index] : estimate.system->box.lower[index];
}

struct End {
  double value;
  Edge edge;
  Vector theta;  // with the other parameters at their best there
};

End find_end(const Estimate& estimate, Moments& moments, std::size_t index, double sign,
             double critical_value) {
  Ray ray(estimate, moments, {index}, {sign * std::sqrt(estimate.usable_cov()(index, index))});
  const Crossing crossing = ray.cross(critical_value, std::sqrt(critical_value));
  return {end_of(estimate, ray, crossing.distance, index, sign), crossing.edge,
          crossing.edge == Edge::root ? ray.point(crossing.distance) : Vector()};
}

}  // namespace

ProfileInterval Fit::interval(std::size_t index, double level,
                              const CalibrationOptions& calibration) const {
  const Estimate& estimate = *estimate_;
  ProfileInterval result{calibrated_set(estimate, {index}, level, calibration)};
  Moments moments = estimate.moments();
  const bool at_each_end =
      result.calibration == Calibration::simulated && calibration.method == Calibration::automatic;
  for (const double sign : {-1.0, 1.0}) {
    double critical = result.critical_value;
    End end = find_end(estimate, moments, index, sign, critical);
    // An end belongs to the set by the law of the ratio at that end, which near a sharp peak is far
    // from its law at the estimate. The same draws serve each round, so the rounds settle.
    for (int round = 0; at_each_end && round < kMostRounds && end.edge == Edge::root; ++round) {
      const auto there = simulated_at(estimate, end.theta, {index}, level, calibration);
      if (!there) break;
      const bool settled = std::abs(*there / critical - 1) < kSettled;
      critical = *there;
      end = find_end(estimate, moments, index, sign, critical);
      if (settled) break;
    }
    (sign < 0 ? result.lower : result.upper) = end.value;
    (sign < 0 ? result.lower_critical_value : result.upper_critical_value) = critical;
    result.edges.push_back(end.edge);
  }
  result.critical_value = std::max(result.lower_critical_value, result.upper_critical_value);
  warn_about_edges(result, "the interval for " + estimate.system->names[index]);
  return result;
}

std::vector<ProfileInterval> Fit::conf_int(double level,
                                           const CalibrationOptions& calibration) const {
  std::vector<ProfileInterval> all(estimate_->system->size());
  for (std::size_t k = 0; k < all.size(); ++k) all[k] = interval(k, level, calibration);
  return all;
}

Region Fit::region(std::size_t i, std::size_t j, double level, std::size_t points,
                   const CalibrationOptions& calibration) const {
  require(i != j, "i and j are both ", i, "; a region needs two different parameters");
  require(points >= 8 && points <= kMaxPoints, "points is ", points, "; give a number from 8 to ",
          kMaxPoints);
  const Estimate& estimate = *estimate_;
  Region result{calibrated_set(estimate, {i, j}, level, calibration), Matrix(points, 2)};
  // Rays are evenly spaced where the normal approximation to the region is a circle.
  const Matrix& v = estimate.usable_cov();
  const double width = std::sqrt(v(i, i)), shear = v(i, j) / width;
  const double height = std::sqrt(v(j, j) - shear * shear);
  const double radius = std::sqrt(result.critical_value);
  Moments moments = estimate.moments();
  double guess = radius;
  for (std::size_t point = 0; point < points; ++point) {
    const double c = std::cos(2 * kPi * point / points), s = std::sin(2 * kPi * point / points);
    const Vector direction{width * c, shear * c + height * s};
    Ray ray(estimate, moments, {i, j}, direction);
    const Crossing crossing = ray.cross(result.critical_value, guess);
    result.boundary(point, 0) = end_of(estimate, ray, crossing.distance, i, direction[0]);
    result.boundary(point, 1) = end_of(estimate, ray, crossing.distance, j, direction[1]);
    result.edges.push_back(crossing.edge);
    guess = crossing.edge == Edge::root ? std::min(crossing.distance, 2 * radius) : radius;
  }
  const std::vector<std::string>& labels = estimate.system->names;
  warn_about_edges(result, "the region for " + labels[i] + " and " + labels[j]);
  return result;
}

std::vector<double> Fit::profile(std::size_t index, View values) const {
  const Estimate& estimate = *estimate_;
  estimate.require_index(index);
  require(values.size() <= kMaxPoints, "values has ", values.size(), " entries, over the limit of ",
          kMaxPoints, "; give fewer");
  require(!std::isnan(unit_scale(values)), "values is not finite; give finite ones");
  const double centre = estimate.best.x[index];
  // Outward from the estimate, so that each search starts from a neighbour's result.
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return std::abs(values[a] - centre) < std::abs(values[b] - centre);
  });
  Moments moments = estimate.moments();
  Ray ray(estimate, moments, {index}, {1});
  const Box& box = estimate.system->box;
  Vector statistics(values.size(), HUGE_VAL);
  for (const std::size_t k : order) {
    if (values[k] < box.lower[index] || values[k] > box.upper[index]) continue;
    const double value = ray.verify(values[k] - centre).value;
    if (!std::isnan(value)) statistics[k] = std::max(value, 0.0);
  }
  return statistics;
}

}  // namespace tsdep::fdel
