// Whittle's objective with the scale profiled out, and its derivatives.
#pragma once

#include "numerics/minimize.hpp"
#include "spectral/family.hpp"
#include "spectral/ordinate_rule.hpp"
#include "tsdep/whittle.hpp"

namespace tsdep::detail {

// All that a fit needs of one series.
struct WhittleData {
  WhittleData(const StandardizedDft& dft, std::shared_ptr<const OrdinateRule> nodes)
      : n(dft.n), rule(std::move(nodes)), weights(rule->condense(dft)) {}

  // Turns a value of the objective into -2 log likelihood, up to a constant.
  double deviance_factor() const {
    const std::size_t ordinates = (n - 1) / 2;
    return 2.0 * ordinates;
  }

  std::size_t n;
  std::shared_ptr<const OrdinateRule> rule;
  std::vector<double> weights;
};

struct WhittleTerms {
  double value = 0;
  double mean_ratio = 0;           // mean(I / k), which estimates sigma2 / (2 pi)
  std::vector<double> gradient;    // of the value, by theta
  std::vector<double> mean_score;  // the mean over the ordinates of the gradient of log k
  Matrix information;              // the covariance of that gradient, if asked for
};

class WhittleObjective {
 public:
  WhittleObjective(const WhittleData& data, const Family& family, Objective objective)
      : data_(data), family_(family), objective_(objective) {}

  WhittleTerms evaluate(View theta, bool with_information);

  // The nearest minimum, from and in the family's free coordinates.
  Minimum minimize_from(std::vector<double> start);

 private:
  void add_log_integral(View theta, WhittleTerms& terms) const;

  const WhittleData& data_;
  const Family& family_;
  Objective objective_;
  Buffer scratch_;
};

}  // namespace tsdep::detail
