// Hong's (2000) C(m, l): the distance between the joint characteristic function of the residuals
// and the product of their marginal ones.
#include <cmath>

#include "independence/tests/residual_test.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"
#include "series/checks.hpp"

namespace tsdep {
namespace {

using namespace detail;

constexpr int kMaxMoment = 20;

void raise_to_power(Prepared& prepared, int power, const std::string& name) {
  double* values = prepared.buffer.data();
  for (std::size_t t = 0; t < prepared.n; ++t) {
    const double base = values[t];
    for (int k = 1; k < power; ++k) values[t] *= base;
  }
  standardize(prepared.values(), text("power ", power, " of the residuals of ", name), values);
  prepared.traits.is_power = true;
}

class EcfTest final : public ResidualTest<EcfTestOptions> {
 public:
  using ResidualTest::ResidualTest;

  std::vector<Setting> settings() override {
    return {{"moments", &options_.moments},     {"weight", &options_.weight},
            {"scale", &options_.scale},         {"prewhiten", &options_.prewhiten},
            {"kernel", &options_.kernel},       {"bandwidth", &options_.bandwidth},
            {"direction", &options_.direction}, {"calibration", &options_.calibration}};
  }

  LagSum lag_sum(std::size_t length) const override {
    for (const int moment : options_.moments) {
      require(moment >= 0 && moment <= kMaxMoment, "moments holds ", moment,
              "; give two orders from 0 to ", kMaxMoment);
    }
    require_valid_scale(options_.scale);
    LagSum lags = LagSum::kernel_weighted(residual_count(length), options_);
    lags.centred = true;
    lags.lag_centres.assign(lags.weights.size(), 1.0);
    double variance = 0;
    for (std::size_t i = 0; i < lags.weights.size(); ++i) {
      lags.centre += lags.weights[i];
      if (lags.overlap(i) > 1) variance += 2 * square(lags.weights[i]);
    }
    lags.spread = std::sqrt(variance);
    return lags;
  }

  Prepared residuals(View x, int side, const std::string& name,
                     std::optional<WhittleResult>* fit) const override {
    Prepared prepared = ResidualTest::residuals(x, side, name, fit);
    const int moment = options_.moments[side];
    if (moment == 0) {
      prepared.features =
          characteristic_features(prepared.values(), options_.weight, options_.scale, name);
    } else if (moment > 1) {
      raise_to_power(prepared, moment, name);
    }
    return prepared;
  }

  double limit_log_tail(const LagSum&, double statistic) const override {
    return normal_log_tail(statistic);
  }

  bool treats_sides_alike() const override {
    return ResidualTest::treats_sides_alike() && options_.moments[0] == options_.moments[1];
  }
  bool is_two_sided() const override { return options_.direction == Direction::both; }
  bool has_single_features() const override {
    return options_.moments[0] > 0 && options_.moments[1] > 0;
  }
};

const bool kEcfRegistered =
    register_test<EcfTest>("ecf", "dependence of any kind, through characteristic functions");

}  // namespace

LagTestResult ecf_test(View x, View y, const EcfTestOptions& options) {
  return run_lag_test(EcfTest(options), x, y);
}

}  // namespace tsdep
