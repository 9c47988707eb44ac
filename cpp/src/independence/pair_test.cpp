#include "independence/pair_test.hpp"

#include <numeric>

#include "independence/calibration/choice.hpp"
#include "independence/calibration/shift.hpp"
#include "independence/lag_squares.hpp"
#include "numerics/parallel.hpp"
#include "numerics/vector_math.hpp"
#include "series/checks.hpp"
#include "series/signs.hpp"

namespace tsdep::detail {
namespace {

// Below this a second thread takes longer to wake than a series takes to prepare.
constexpr std::size_t kShortestParallel = 4096;

// Looking for seasons costs several short tests, so it waits for a small p-value or a cheap sign.
constexpr double kWorthALook = 0.06;

bool is_patterned(const Prepared& series, View x) {
  return series.traits.dependent || series.filter.order >= 3 || may_have_break(x);
}

void describe_lags(const Design& design, const std::array<Prepared, 2>& sides,
                   const LagSquares& lags, LagTestResult& result) {
  const Traits &a = sides[0].traits, &b = sides[1].traits;
  result.contributions.resize(design.contribution_count());
  result.peak_lag =
      design.contributions(lags.squares.data(), lags.products.data(), a.trace * b.trace,
                           a.square_trace * b.square_trace, result.contributions.data());
  result.lags.resize(result.contributions.size());
  std::iota(result.lags.begin(), result.lags.end(), design.first_lag);
  if (!lags.products.empty()) {
    result.peak_correlation =
        lags.products[design.max_lag + result.peak_lag] / product_scale(sides[0], sides[1]);
  }
  result.x_filter = sides[0].filter;
  result.y_filter = sides[1].filter;
  result.ranks = {sides[0].features.rank(), sides[1].features.rank()};
}

int heaviest_lag(const Design& design, const LagSquares& lags) {
  std::vector<double> contributions(design.contribution_count());
  return design.contributions(lags.squares.data(), lags.products.data(), 1, 1,
                              contributions.data());
}

}  // namespace

PairResult run_test(const Test& test, View x, View y, const std::string& x_name,
                    const std::string& y_name) {
  require_same_length(x, y, x_name, y_name);
  require_length(x, x_name);
  const Design design(test, x.size());
  require_maskable(test, test.common().mask_missing);
  const Treatment treatment(test.common().clean, cleaning_in(test.common()), x.size());
  PairResult result;
  std::array<Prepared, 2> sides;
  const auto prepare_side = [&](std::size_t side) {
    sides[side] = design.prepare(treatment, side == 0 ? x : y, static_cast<int>(side),
                                 side == 0 ? x_name : y_name, &result.fits[side]);
  };
  parallel_for(2, prepare_side, x.size() >= kShortestParallel && !test.calls_user_code());
  result.nobs = shared_rows(sides[0], sides[1], x_name, y_name);
  const LagSquares lags = lag_squares(design, sides[0], sides[1]);
  const double sum = dot(design.weights.data(), lags.squares.data(), design.weights.size());
  const Verdict verdict = calibrate(design, sides[0], sides[1], sum);

  verdict.write_to(result);
  result.cleaning = {sides[0].cleaning, sides[1].cleaning};
  result.bandwidth = design.bandwidth;
  for (const Prepared& side : sides) {
    result.warnings.insert(result.warnings.end(), side.warnings.begin(), side.warnings.end());
  }
  if (!treatment.cleans() &&
      (verdict.pvalue <= kWorthALook || (is_patterned(sides[0], x) && is_patterned(sides[1], y)))) {
    warn_of_shared_calendar(x, y, x_name, y_name, result.warnings);
  }
  if (!test.smears_lags()) describe_lags(design, sides, lags, result);
  if (verdict.calibration == Calibration::shift) {
    const int peak = test.smears_lags() ? heaviest_lag(design, lags) : result.peak_lag;
    result.pvalue_floor = static_cast<double>(shift_floor(design, peak)) / design.n;
  }
  return result;
}

LagTestResult run_lag_test(const Test& test, View x, View y) {
  PairResult result = run_test(test, x, y);
  return std::move(static_cast<LagTestResult&>(result));
}

}  // namespace tsdep::detail
