// Hong's (1996) Q: kernel-weighted squares of the residuals' cross-correlations.
#include <cmath>

#include "independence/tests/residual_test.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep {
namespace {

using namespace detail;

class HongTest final : public ResidualTest<HongTestOptions> {
 public:
  using ResidualTest::ResidualTest;

  std::vector<Setting> settings() override {
    return {{"prewhiten", &options_.prewhiten},
            {"kernel", &options_.kernel},
            {"bandwidth", &options_.bandwidth},
            {"direction", &options_.direction},
            {"calibration", &options_.calibration}};
  }

  LagSum lag_sum(std::size_t length) const override {
    LagSum lags = LagSum::kernel_weighted(residual_count(length), options_);
    double variance = 0;
    for (std::size_t i = 0; i < lags.weights.size(); ++i) {
      const double share = static_cast<double>(lags.overlap(i)) / lags.n;
      lags.lag_centres.push_back(share);
      lags.centre += share * lags.weights[i];
      variance += 2 * share * (share - 1.0 / lags.n) * square(lags.weights[i]);
    }
    lags.spread = std::sqrt(variance);
    return lags;
  }

  double limit_log_tail(const LagSum&, double statistic) const override {
    return normal_log_tail(statistic);
  }

  bool is_two_sided() const override { return options_.direction == Direction::both; }
};

const bool kHongRegistered =
    register_test<HongTest>("hong", "linear dependence, with more weight on short lags");

}  // namespace

LagTestResult hong_test(View x, View y, const HongTestOptions& options) {
  return run_lag_test(HongTest(options), x, y);
}

}  // namespace tsdep
