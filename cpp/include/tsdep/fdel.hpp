// Frequency-domain empirical likelihood (Nordman and Lahiri, 2006): estimates, intervals and tests
// for parameters of a spectrum, with no model for the distribution of the data.
#pragma once

#include <map>

#include "tsdep/fdel_equations.hpp"
#include "tsdep/fdel_tests.hpp"

namespace tsdep::fdel {

namespace internal {
struct Estimate;
}

struct EmpiricalLikelihood {
  double log_ratio = 0;  // log R, at most 0; minus infinity outside the convex hull
  // weights[i] = 1 / (rows * (1 + multiplier' z_i)). Outside the hull the weights are zero, and
  // the multiplier is a unit vector that no row points against.
  std::vector<double> weights;
  std::vector<double> multiplier;
  std::size_t rank = 0;  // of the columns: the degrees of freedom of -2 log R
  bool inside_hull = false;
  bool converged = false;  // false outside the hull, where there is no solution to converge to
  int iterations = 0;
};

// Owen's empirical likelihood that the rows of z have mean zero.
EmpiricalLikelihood empirical_likelihood(const Matrix& z);

struct FitOptions {
  bool density_based = false;
  std::string name = "x";  // of the series, for messages
  // The share of the series that a cosine bell tapers, half at each end: from 0 to 1.
  double taper = 0;
};

// -4 log R at theta, or -2 log R if density based. Infinite outside the convex hull. Given
// `warnings`, it also checks the data against the theory.
double log_ratio(View x, const Equations& equations, View theta, const FitOptions& options = {},
                 Warnings* warnings = nullptr);

inline constexpr CalibrationOptions kChiSquare{Calibration::asymptotic};
inline constexpr std::size_t kMaxPoints = 10'000;

// Why a confidence set ends where it does: the ratio meets the critical value, the parameter space
// ends first, or the ratio jumps past the critical value.
enum class Edge { root, bound, jump };

struct ConfidenceSet {
  double critical_value = 0;  // the larger one, if an interval's ends have their own
  Calibration calibration = Calibration::asymptotic;  // the one used
  std::vector<Edge> edges;                            // one for each end or boundary point
  Warnings warnings;
};

struct ProfileInterval : ConfidenceSet {
  double lower = 0;
  double upper = 0;
  double lower_critical_value = 0;
  double upper_critical_value = 0;
};

struct Region : ConfidenceSet {
  Matrix boundary;  // a row for each point, anticlockwise
};

struct ParameterTest : RatioTest {
  std::vector<double> params;  // the best under the hypothesis
};

// Returns the values that are zero under the hypothesis.
using Constraint = std::function<std::vector<double>(View theta)>;

// The maximum empirical likelihood estimate. Any number of threads may call its methods at once.
//
// `automatic` takes the chi-square limit where enough ordinates share the weight, or its mixture if
// volatility clusters. Otherwise it simulates under the hypothesis, and so at each end of an
// interval. `simulated` draws at the estimate.
class Fit {
 public:
  Fit(View x, const Equations& equations, const FitOptions& options);

  std::vector<std::string> names;
  std::vector<double> params;
  std::vector<double> standard_errors;  // infinite where the equations do not identify theta
  Matrix cov;
  double log_ratio = 0;  // at the estimate
  std::size_t rank = 0;  // the number of linearly independent equations
  bool converged = false;
  std::vector<std::string> at_bound;
  std::size_t nobs = 0;
  Warnings warnings;

  // What the data say against this calibration. Tests and confidence sets carry it too.
  Warnings cautions(const CalibrationOptions& calibration) const;

  // Tests the equations themselves. Empty unless there are more of them than parameters.
  std::optional<ParameterTest> overidentification(const CalibrationOptions& = {}) const;

  ParameterTest test(View theta, const CalibrationOptions& = {}) const;
  // Tests the parameters at these indices, whatever the others are.
  ParameterTest test_subset(const std::map<std::size_t, double>& values,
                            const CalibrationOptions& = {}) const;
  ParameterTest test_constraint(const Constraint& psi, const CalibrationOptions& = {}) const;
  // Tests theta among the values that satisfy the constraint.
  ParameterTest test(View theta, const Constraint& psi, const CalibrationOptions& = {}) const;

  ProfileInterval interval(std::size_t index, double level = 0.95,
                           const CalibrationOptions& = {}) const;
  std::vector<ProfileInterval> conf_int(double level = 0.95, const CalibrationOptions& = {}) const;
  Region region(std::size_t i, std::size_t j, double level = 0.95, std::size_t points = 72,
                const CalibrationOptions& = {}) const;
  // The statistic of test_subset at each of these values of one parameter.
  std::vector<double> profile(std::size_t index, View values) const;

 private:
  std::shared_ptr<const internal::Estimate> estimate_;
};

inline Fit fit(View x, const Equations& equations, const FitOptions& options = {}) {
  return {x, equations, options};
}

}  // namespace tsdep::fdel
