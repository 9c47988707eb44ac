// The values z_j(theta) whose weighted mean the likelihood sets to zero, and their derivatives.
#pragma once

#include "fdel/dual.hpp"
#include "fdel/system.hpp"

namespace tsdep::fdel::internal {

// plain: pi G I - target. density: G (I - f). squared: those, and I^2 / (2 f^2) - 1.
enum class Form { plain, density, squared };

// Whether the ratio depends on the units of the series.
bool needs_units(const System& system, Form form);

// A workspace for one thread. The system and the sample must outlive it.
class Moments {
 public:
  Moments(const System& system, const Sample& sample, Form form, double precision = kFullPrecision);
  // The plain values for a spectrum in place of the periodogram, for equations with target zero.
  Moments(const System& system, View spectrum);

  const System& system() const { return system_; }
  double precision() const { return precision_; }
  // The statistic is this many times -log R.
  double factor() const { return (form_ == Form::plain ? 4 : 2) / variance_factor_; }

  // False where the equations are not finite.
  bool move_to(View theta);
  // The statistic at theta: infinite outside the hull, NaN where the equations are not finite.
  double ratio_at(View theta);

  // The rest refer to the last theta. Each equation keeps one scale, chosen to bring it near 1.
  const Matrix& values() const { return values_; }
  const Terms& terms() const { return terms_; }
  // The sum of z z', with the target put back as the estimate's covariance needs.
  Matrix spread() const;
  // Row k is the weighted sum of dz / dtheta[k], or zero where the box pins theta[k].
  Matrix slopes(View weights, const Box& box);

 private:
  bool combine(const Terms& terms, Matrix& z);
  bool shift(std::size_t k, double step, const std::optional<Matrix>& jacobian);
  double subtract_values();
  double difference(std::size_t k, const std::optional<Matrix>& jacobian);

  const System& system_;
  View periodogram_;
  Form form_;
  double precision_;
  double unit_;  // turns the standardised periodogram into the one that the equations expect
  double variance_factor_ = 1;
  Vector scales_, steps_, theta_;
  bool valid_ = false;
  Terms terms_, shifted_terms_;
  Matrix values_, shifted_;
};

}  // namespace tsdep::fdel::internal
