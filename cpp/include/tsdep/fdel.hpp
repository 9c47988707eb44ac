/// \file
/// Frequency-domain empirical likelihood (Nordman and Lahiri, 2006): estimates, intervals and tests
/// for parameters of a spectrum, with no model for the distribution of the data.
#pragma once

#include <map>

#include "tsdep/fdel_equations.hpp"
#include "tsdep/fdel_tests.hpp"

namespace tsdep::fdel {

namespace internal {
struct Estimate;
}

/// The result of empirical_likelihood().
struct EmpiricalLikelihood {
  double log_ratio = 0;  ///< log R, at most 0; minus infinity outside the convex hull.
  /// `1 / (rows (1 + multiplier . z_i))` for each row i. Outside the hull they are zero.
  std::vector<double> weights;
  /// The Lagrange multiplier. Outside the hull, a unit vector that no row points against.
  std::vector<double> multiplier;
  std::size_t rank = 0;      ///< Of the columns: the degrees of freedom of `-2 log R`.
  bool inside_hull = false;  ///< Whether zero lies inside the convex hull of the rows.
  bool converged = false;    ///< False outside the hull, where there is no solution to converge to.
  int iterations = 0;        ///< The number of Newton steps.
};

/// Owen's empirical likelihood that the rows of z have mean zero.
EmpiricalLikelihood empirical_likelihood(const Matrix& z);

/// The options of fit() and log_ratio().
struct FitOptions {
  /// Whether to centre the periodogram at the equations' own density. The chi-square limit needs
  /// this where their target is not zero.
  bool density_based = false;
  std::string name = "x";  ///< The name of the series, for messages.
  /// The share of the series that a cosine bell tapers, half at each end: from 0 to 1.
  double taper = 0;
};

/// `-4 log R` at theta, or `-2 log R` if density based. Infinite outside the convex hull. Given
/// `warnings`, it also checks the data against the theory.
double log_ratio(View x, const Equations& equations, View theta, const FitOptions& options = {},
                 Warnings* warnings = nullptr);

/// Asks for the chi-square limit.
inline constexpr CalibrationOptions kChiSquare{Calibration::asymptotic};

/// The most points of a region or a profile.
inline constexpr std::size_t kMaxPoints = 10'000;

/// Why a confidence set ends where it does.
enum class Edge {
  root,   ///< The ratio meets the critical value.
  bound,  ///< The parameter space ends first.
  jump,   ///< The ratio jumps past the critical value.
};

/// What an interval and a region share.
struct ConfidenceSet {
  /// The ratio at which the set ends; the larger one, if an interval's ends have their own.
  double critical_value = 0;
  Calibration calibration = Calibration::asymptotic;  ///< The one that was used.
  std::vector<Edge> edges;                            ///< One for each end or boundary point.
  Warnings warnings;                                  ///< Reasons to treat the result with care.
};

/// The values of one parameter, around its estimate, that a profile test does not reject.
struct ProfileInterval : ConfidenceSet {
  double lower = 0;                 ///< The lower end.
  double upper = 0;                 ///< The upper end.
  double lower_critical_value = 0;  ///< The critical value at the lower end.
  double upper_critical_value = 0;  ///< The one at the upper end.
};

/// The values of two parameters, around their estimate, that a profile test does not reject.
struct Region : ConfidenceSet {
  Matrix boundary;  ///< A row for each point, anticlockwise.
};

/// A test that is made from a Fit.
struct ParameterTest : RatioTest {
  std::vector<double> params;  ///< The best theta under the hypothesis.
};

/// A smooth function of theta, which returns the values that are zero under the hypothesis.
using Constraint = std::function<std::vector<double>(View theta)>;

/// The maximum empirical likelihood estimate. Any number of threads may call its methods at once.
///
/// The calibration `automatic` takes the chi-square limit where enough ordinates share the weight,
/// or its mixture if volatility clusters. Otherwise it simulates under the hypothesis, and so at
/// each end of an interval. `simulated` draws at the estimate.
class Fit {
 public:
  /// Finds the estimate.
  Fit(View x, const Equations& equations, const FitOptions& options);

  std::vector<std::string> names;       ///< Of the parameters.
  std::vector<double> params;           ///< The estimate of theta.
  std::vector<double> standard_errors;  ///< Infinite where the equations do not identify theta.
  Matrix cov;                           ///< The estimate's asymptotic covariance.
  double log_ratio = 0;                 ///< The ratio statistic at the estimate.
  std::size_t rank = 0;                 ///< The number of linearly independent equations.
  bool converged = false;               ///< Whether the search ended at a maximum.
  std::vector<std::string> at_bound;    ///< The parameters that ended at a bound.
  std::size_t nobs = 0;                 ///< The number of rows that were used.
  Warnings warnings;                    ///< Reasons to treat the result with care.

  /// What the data say against this calibration. Tests and confidence sets carry it too.
  Warnings cautions(const CalibrationOptions& calibration) const;

  /// Tests the equations themselves. Empty unless there are more of them than parameters.
  std::optional<ParameterTest> overidentification(const CalibrationOptions& = {}) const;

  /// Tests a value of all the parameters.
  ParameterTest test(View theta, const CalibrationOptions& = {}) const;
  /// Tests the parameters at these indices, whatever the others are.
  ParameterTest test_subset(const std::map<std::size_t, double>& values,
                            const CalibrationOptions& = {}) const;
  /// Tests that `psi(theta)` is zero.
  ParameterTest test_constraint(const Constraint& psi, const CalibrationOptions& = {}) const;
  /// Tests theta among the values that satisfy the constraint.
  ParameterTest test(View theta, const Constraint& psi, const CalibrationOptions& = {}) const;

  /// The profile interval of the parameter at this index, counted from 0.
  ProfileInterval interval(std::size_t index, double level = 0.95,
                           const CalibrationOptions& = {}) const;
  /// The profile interval of every parameter.
  std::vector<ProfileInterval> conf_int(double level = 0.95, const CalibrationOptions& = {}) const;
  /// The joint region of parameters i and j, traced along `points` rays from the estimate.
  Region region(std::size_t i, std::size_t j, double level = 0.95, std::size_t points = 72,
                const CalibrationOptions& = {}) const;
  /// The statistic of test_subset() at each of these values of one parameter.
  std::vector<double> profile(std::size_t index, View values) const;

 private:
  std::shared_ptr<const internal::Estimate> estimate_;
};

/// Estimates theta by maximum empirical likelihood.
inline Fit fit(View x, const Equations& equations, const FitOptions& options = {}) {
  return {x, equations, options};
}

}  // namespace tsdep::fdel
