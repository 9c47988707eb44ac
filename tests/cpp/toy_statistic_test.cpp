// A sixth statistic, which the library knows from this file alone.
#include "check.hpp"
#include "independence/tests/residual_test.hpp"
#include "numerics/special.hpp"
#include "screen/run.hpp"
#include "tsdep/tsdep.hpp"

using namespace tsdep;
using namespace tsdep::detail;

namespace {

struct OneLagOptions : PairOptions {
  Prewhitening prewhiten;
  int lag = 2;
};

// n times the squared correlation at one lag.
class OneLagTest final : public ResidualTest<OneLagOptions> {
 public:
  using ResidualTest::ResidualTest;

  std::vector<Setting> settings() override { return {{"lag", &options_.lag}}; }

  LagSum lag_sum(std::size_t length) const override {
    LagSum lags = LagSum::flat(residual_count(length), options_.lag, Direction::y_leads);
    lags.first_lag = options_.lag;
    lags.weights = {1};
    return lags;
  }

  double limit_log_tail(const LagSum&, double statistic) const override {
    return chi_square_log_tail(statistic, 1);
  }

  bool is_two_sided() const override { return false; }
};

const bool kOneLagRegistered = register_test<OneLagTest>("one_lag", "correlation at one lag");

}  // namespace

TEST_CASE("a statistic from one new file works on a pair and in a screen") {
  REQUIRE(kOneLagRegistered);
  const std::size_t n = 400;
  Matrix data = simulate::arfima(n, {0, {}, {}, 6, 1});
  for (std::size_t t = 3; t < n; ++t) data(1, t) += data(4, t - 3);
  std::vector<View> columns;
  for (std::size_t i = 0; i < data.rows; ++i) columns.emplace_back(data.row(i), n);

  std::unique_ptr<Test> test = make_test("one_lag");
  *std::get<int*>(test->settings()[0].place) = 3;
  const auto method = test_method(std::move(test));
  const ScreenResult result = run_screen(columns, method, {}, {});
  CHECK_FALSE(result.symmetric);
  CHECK(result.tested == 30);
  CHECK((result.pairs[0].x == 1 && result.pairs[0].y == 4 && result.pairs[0].peak_lag == 3));
  for (const ScreenedPair& pair : result.pairs) {
    const View x = columns[pair.x], y = columns[pair.y];
    const double r = cross_correlation(x, y, {3, Prewhitening()}).values.back();
    CHECK_NEAR(pair.statistic, n * r * r, 1e-9);
    CHECK_NEAR(pair.logpvalue, run_test(*method->test(), x, y).logpvalue, 1e-9);
  }
}

TEST_CASE("an unknown test is refused with the names of the known ones") {
  CHECK_REFUSES(make_test("granger"), "'haugh', 'hong', 'koch_yang', 'one_lag'");
}
