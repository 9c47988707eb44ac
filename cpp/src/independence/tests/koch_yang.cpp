// Koch and Yang's (1986) r*: squares of sums of neighbouring cross-correlations.
#include "independence/tests/residual_test.hpp"
#include "numerics/special.hpp"
#include "numerics/vector_math.hpp"

namespace tsdep {
namespace {

using namespace detail;

// The null law needs the eigenvalues of a matrix with a row for each lag.
constexpr std::size_t kMaxKochYangLag = 1000;

class KochYangTest final : public ResidualTest<KochYangTestOptions> {
 public:
  using ResidualTest::ResidualTest;

  std::vector<Setting> settings() override {
    return {{"max_lag", &options_.max_lag},
            {"span", &options_.span},
            {"prewhiten", &options_.prewhiten},
            {"calibration", &options_.calibration}};
  }

  LagSum lag_sum(std::size_t length) const override {
    const std::size_t n = residual_count(length), last = choose_max_lag(options_.max_lag, n);
    require(last <= kMaxKochYangLag, "max_lag is ", last, ", over this test's limit of ",
            kMaxKochYangLag, "; lower it");
    require(options_.span >= 0 && static_cast<std::size_t>(options_.span) <= 2 * last, "span is ",
            options_.span, "; with max_lag ", last, " give one from 0 to ", 2 * last);
    LagSum lags = LagSum::flat(n, last, Direction::both);
    lags.span = options_.span;
    lags.weights.resize(lags.weights.size() - lags.span);
    return lags;
  }

  // Satterthwaite's approximation, which is the plain chi-square when the span is 0.
  double limit_log_tail(const LagSum& lags, double statistic) const override {
    const double windows = lags.weights.size(), trace = windows * (lags.span + 1);
    double square_trace = trace * (lags.span + 1);
    for (std::size_t gap = 1; gap <= lags.span && gap < lags.weights.size(); ++gap) {
      square_trace += 2 * (windows - gap) * square(lags.span + 1.0 - gap);
    }
    return chi_square_log_tail(statistic * trace / square_trace, trace * trace / square_trace);
  }

  bool is_two_sided() const override { return true; }
};

const bool kKochYangRegistered = register_test<KochYangTest>(
    "koch_yang", "linear dependence that is spread over neighbouring lags");

}  // namespace

LagTestResult koch_yang_test(View x, View y, const KochYangTestOptions& options) {
  return run_lag_test(KochYangTest(options), x, y);
}

}  // namespace tsdep
