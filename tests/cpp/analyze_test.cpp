#include "tsdep/analyze.hpp"

#include "analysis/adjust.hpp"
#include "check.hpp"
#include "series/scores.hpp"

namespace {

tsdep::Check with_pvalue(double pvalue, tsdep::Calibration calibration) {
  tsdep::Check one;
  one.pvalue = pvalue;
  one.logpvalue = std::log(pvalue);
  one.calibration = calibration;
  one.nobs = 100;
  return one;
}

}  // namespace

TEST_CASE("a shift check costs only the pvalues that it can reach") {
  using tsdep::Calibration;
  std::vector checks{with_pvalue(0.001, Calibration::mixture), with_pvalue(0.5, Calibration::shift),
                     with_pvalue(0.015, Calibration::mixture)};
  tsdep::detail::adjust_checks(checks);
  CHECK_NEAR(checks[0].adjusted_pvalue, 0.001 + 0.001, 1e-15);
  CHECK_NEAR(checks[2].adjusted_pvalue, 0.015 + 0.01, 1e-15);
  CHECK_NEAR(checks[1].adjusted_pvalue, 0.5, 1e-15);
}

TEST_CASE("tied values share a normal score") {
  const auto scores = tsdep::detail::normal_scores(std::vector{2.0, 5.0, 2.0 + 1e-15});
  CHECK(scores[0] == scores[2]);
  CHECK_NEAR(scores[1], 0.6744897501960817, 1e-14);
}

TEST_CASE("analyze finds that a delayed copy follows its source") {
  std::vector<double> source(300);
  for (std::size_t t = 0; t < source.size(); ++t) source[t] = std::sin(1.0 * t * t * t);
  const tsdep::View all(source);
  const tsdep::Report report = tsdep::analyze(all.slice(3, 297), all.slice(0, 297));
  CHECK(report.finding == tsdep::CheckKind::linear);
  CHECK(report.checks[0].peak_lag == -3);
  CHECK(report.leader == tsdep::Leader::x);
  CHECK_REFUSES(tsdep::analyze(all, all.slice(0, 50)), "length");
}
