// From a statistic to a p-value or a critical value, by the chi-square limit or by simulation.
#pragma once

#include "fdel/basis.hpp"
#include "numerics/random.hpp"
#include "tsdep/fdel_tests.hpp"

namespace tsdep::fdel::internal {

// The length from which `automatic` trusts a chi-square limit with few degrees of freedom.
inline constexpr std::size_t kLongSeries = 8192;

// No null law can be simulated: an error if one was asked for, and otherwise a reason to do
// without.
class CannotSimulate : public InputError {
 public:
  using InputError::InputError;
};

template <class... Parts>
void require_for_simulation(bool condition, const Parts&... parts) {
  if (!condition) throw CannotSimulate(text(parts...));
}

struct NullLaw {
  std::function<double(Random&)> draw;
  bool calls_user_code = false;
};

// Checks the options, and settles `automatic` as `asymptotic` or `simulated`.
Calibration choose_calibration(const CalibrationOptions& options, bool long_enough);

// Fills in the p-value of a test whose statistic, df and calibration are set. `simulate` is called
// only if the calibration needs it.
void calibrate(RatioTest& test, const CalibrationOptions& options,
               const std::function<NullLaw()>& simulate);

// For a sum of chi-squares on one degree of freedom, with these weights.
double mixture_log_tail(View weights, double statistic);
double mixture_critical_value(View weights, double level);

double simulated_critical_value(const NullLaw& law, double level,
                                const CalibrationOptions& options);

}  // namespace tsdep::fdel::internal
