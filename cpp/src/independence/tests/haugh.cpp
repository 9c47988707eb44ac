// Haugh's (1976) portmanteau statistics, S and S*.
#include "independence/tests/residual_test.hpp"
#include "numerics/special.hpp"

namespace tsdep {
namespace {

using namespace detail;

class HaughTest final : public ResidualTest<HaughTestOptions> {
 public:
  using ResidualTest::ResidualTest;

  std::vector<Setting> settings() override {
    return {{"max_lag", &options_.max_lag},
            {"modified", &options_.modified},
            {"prewhiten", &options_.prewhiten},
            {"direction", &options_.direction},
            {"calibration", &options_.calibration}};
  }

  LagSum lag_sum(std::size_t length) const override {
    const std::size_t n = residual_count(length);
    LagSum lags = LagSum::flat(n, choose_max_lag(options_.max_lag, n), options_.direction);
    require(!lags.weights.empty(),
            "max_lag is 0, which leaves no lag on one side; give at least 1");
    // On a circle the correction for short overlaps falls away.
    lags.circular_weights = lags.weights;
    for (std::size_t i = 0; options_.modified && i < lags.weights.size(); ++i) {
      lags.weights[i] = static_cast<double>(n) / lags.overlap(i);
    }
    return lags;
  }

  double limit_log_tail(const LagSum& lags, double statistic) const override {
    return chi_square_log_tail(statistic, lags.weights.size());
  }

  bool is_two_sided() const override { return options_.direction == Direction::both; }
};

const bool kHaughRegistered =
    register_test<HaughTest>("haugh", "linear dependence, with equal weight up to a lag");

}  // namespace

LagTestResult haugh_test(View x, View y, const HaughTestOptions& options) {
  return run_lag_test(HaughTest(options), x, y);
}

}  // namespace tsdep
