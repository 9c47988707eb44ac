// Shao's (2009) test: the cross-correlations of two series that are whitened in frequency.
#include <algorithm>
#include <cmath>

#include "independence/pair_test.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"
#include "series/whiten.hpp"
#include "spectral/bandwidth.hpp"
#include "spectral/whittle_fit.hpp"

namespace tsdep {
namespace {

using namespace detail;

// Beyond the filter's own length, most of the disturbance where the ends meet lies in two values.
constexpr std::size_t kEdgeMargin = 2;
constexpr std::size_t kWidestEdge = 64;

class SpectralTest final : public TestWith<SpectralTestOptions> {
 public:
  using TestWith::TestWith;

  std::vector<Setting> settings() override {
    return {{"model", Setting::Models{&options_.model, &options_.y_model}},
            {"objective", &options_.objective},
            {"kernel", &options_.kernel},
            {"bandwidth", &options_.bandwidth},
            {"calibration", &options_.calibration}};
  }

  LagSum lag_sum(std::size_t n) const override {
    const Kernel kernel = options_.kernel;
    LagSum lags;
    lags.n = n;
    lags.ends = Ends::circular;
    const double width = lags.bandwidth = bandwidth(n);
    lags.max_lag = std::min(last_weighted_lag(kernel, width, n), n / 2);
    lags.first_lag = -static_cast<int>(std::min(lags.max_lag, (n - 1) / 2));
    lags.weights.resize(lags.max_lag - lags.first_lag + 1);
    for (std::size_t i = 0; i < lags.weights.size(); ++i) {
      // The circular lag h is also the lag h - n.
      const double h = std::abs(lags.lag(i));
      const double far = h > 0 ? kernel_weight(kernel, (n - h) / width) : 0;
      lags.weights[i] = square(kernel_weight(kernel, h / width) + far);
    }
    lags.centre = width * kernel_square_integral(kernel);
    lags.spread = std::sqrt(2 * width * kernel_fourth_integral(kernel));
    return lags;
  }

  Prepared residuals(View x, int side, const std::string& name,
                     std::optional<WhittleResult>* report) const override {
    Prepared prepared;
    prepared.n = x.size();
    prepared.features = FeatureMap::identity();
    StandardizedDft dft = standardized_dft(x, name, &prepared.warnings);
    std::size_t filter_length = 2;
    if (const auto* known = std::get_if<KnownSpectrum>(&model(side))) {
      prepared.buffer = whiten(std::move(dft), *known);
    } else {
      const FittedShape fit =
          fit_shape(dft, std::get<Model>(model(side)), options_.objective, name, prepared.warnings);
      if (report != nullptr) {
        *report = summarize_fit(dft, fit, options_.objective, name, prepared.warnings);
      }
      filter_length = fit.theta.size();
      prepared.buffer = whiten(std::move(dft), *fit.family, fit.theta);
    }
    prepared.traits.edge = std::min({filter_length + kEdgeMargin, x.size() / 6, kWidestEdge});
    return prepared;
  }

  double limit_log_tail(const LagSum&, double statistic) const override {
    return normal_log_tail(statistic);
  }

  bool treats_sides_alike() const override { return !options_.y_model; }
  bool is_two_sided() const override { return true; }
  bool calls_user_code() const override { return is_users(model(0)) || is_users(model(1)); }

  bool smears_lags() const override { return true; }
  std::unique_ptr<Test> lag_locator(std::size_t length) const override {
    HongTestOptions hong;
    hong.bandwidth = bandwidth(length);
    hong.kernel = options_.kernel;
    return make_test(hong);
  }

 private:
  static bool is_users(const SpectrumModel& spectrum) {
    const auto* model = std::get_if<Model>(&spectrum);
    return model == nullptr || std::holds_alternative<CustomModel>(*model);
  }

  const SpectrumModel& model(int side) const {
    return side == 1 && options_.y_model ? *options_.y_model : options_.model;
  }

  double bandwidth(std::size_t n) const { return choose_bandwidth(options_.bandwidth, n, 0.3); }
};

const bool kSpectralRegistered = register_test<SpectralTest>(
    "spectral", "linear dependence, in series that may have long memory");

}  // namespace

SpectralTestResult spectral_test(View x, View y, const SpectralTestOptions& options) {
  PairResult result = run_test(SpectralTest(options), x, y);
  return {std::move(static_cast<TestResult&>(result)), std::move(result.fits[0]),
          std::move(result.fits[1])};
}

}  // namespace tsdep
