// One interface to every parametric spectrum, for the code that fits or uses them.
#pragma once

#include <memory>

#include "spectral/frequency_grid.hpp"
#include "tsdep/model.hpp"

namespace tsdep::detail {

// The shapes k(theta, l) of a model with fixed orders. theta leaves out sigma2.
class Family {
 public:
  virtual ~Family() = default;

  std::size_t size() const { return lower.size(); }
  virtual std::vector<std::string> names() const = 0;

  // Writes log k at each frequency and, unless `gradient` is null, the derivative of log k by
  // theta[i] to gradient[i * at.size ...]. A custom density that is not positive gives NaN.
  virtual void log_shape(View theta, Frequencies at, double* log_k, double* gradient) const = 0;

  // Optimisers work in free coordinates, in which the valid parameters are the box below. They are
  // theta itself, except that AR and MA polynomials appear as their partial autocorrelations.
  // jacobian(i, j) is the derivative of theta[i] by free[j].
  virtual std::vector<double> to_theta(View free, Matrix* jacobian) const;
  // Outside the box, or NaN, where theta is not valid.
  virtual std::vector<double> to_free(View theta) const { return {theta.begin(), theta.end()}; }
  // What to call free coordinate i when it ends at a bound.
  virtual std::string bound_name(std::size_t i) const { return names()[i]; }

  std::vector<double> lower, upper, start;
  // Whether the integral of log k is zero for every theta.
  bool log_integrates_to_zero = false;
  // The user's code wants few, large calls, all from the calling thread.
  bool calls_user_code = false;
};

inline constexpr double kMaxMemory = 0.499;

// Refuses invalid orders or bounds. The order must be fixed, not kAutoOrder.
std::unique_ptr<Family> make_family(const Model& model);

std::unique_ptr<Family> make_arfima_family(bool fractional, int p, int q);
std::unique_ptr<Family> make_fgn_family();
std::unique_ptr<Family> make_custom_family(const CustomModel& model);

// The user's known spectrum at these frequencies, checked to be positive and finite.
std::vector<double> evaluate_known_spectrum(const KnownSpectrum& spectrum, View frequencies);

}  // namespace tsdep::detail
