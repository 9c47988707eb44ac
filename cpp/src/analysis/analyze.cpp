#include "tsdep/analyze.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/adjust.hpp"
#include "numerics/require.hpp"
#include "series/checks.hpp"
#include "series/prewhiten.hpp"
#include "series/scores.hpp"
#include "series/stationary.hpp"

namespace tsdep {
namespace {

using Names = std::array<std::string, 2>;
using Pair = std::array<std::vector<double>, 2>;

constexpr std::size_t kShortest = 20;
constexpr std::size_t kSmallSample = 50;

// The checks that work on residuals, each of which can also be run on one side of lag 0.
class ResidualChecks {
 public:
  ResidualChecks(const Pair& series, Names names, Calibration calibration)
      : names_(std::move(names)), calibration_(calibration) {
    for (int side = 0; side < 2; ++side) {
      Warnings already_given;
      const detail::Residuals residuals =
          detail::prewhiten(series[side], {}, side, names_[side], already_given);
      shocks_[side] = detail::shock_scores(residuals.values);
      plain_[side] = detail::normal_scores(residuals.values);
      sizes_[side] = detail::size_scores(residuals.values);
    }
  }

  LagTestResult run(CheckKind kind, Direction direction = Direction::both) const {
    EcfTestOptions options;
    options.direction = direction;
    options.calibration = calibration_;
    const std::string part = kind == CheckKind::volatility ? "the size of " : "";
    options.x_name = part + names_[0];
    options.y_name = part + names_[1];
    // Prewhitening the sizes removes each series' own clustering.
    if (kind == CheckKind::volatility) return hong_test(sizes_[0], sizes_[1], options);
    options.prewhiten = Prewhitening::none();
    if (kind == CheckKind::linear) return hong_test(shocks_[0], shocks_[1], options);
    // Dividing by the recent size makes a shock's size depend on its past, which looks like a lead.
    const Pair& scores = direction == Direction::both ? shocks_ : plain_;
    return ecf_test(scores[0], scores[1], options);
  }

  Calibration calibration() const { return calibration_; }

 private:
  Names names_;
  Calibration calibration_;
  Pair shocks_;
  Pair sizes_;
  Pair plain_;
};

Check to_check(CheckKind kind, const TestResult& result) {
  Check check;
  static_cast<TestResult&>(check) = result;
  check.kind = kind;
  return check;
}

Check to_check(CheckKind kind, LagTestResult&& result) {
  Check check = to_check(kind, static_cast<const TestResult&>(result));
  check.lags = std::move(result.lags);
  check.contributions = std::move(result.contributions);
  check.peak_lag = result.peak_lag;
  check.peak_correlation = result.peak_correlation;
  return check;
}

// Stationarity has been dealt with, and the checks would advise on series that the user never saw.
void pass_on(const Warnings& from, Warnings& to) {
  for (const Warning& warning : from) {
    const auto same = [&](const Warning& other) { return other.message == warning.message; };
    if (warning.kind != WarningKind::nonstationarity && std::none_of(to.begin(), to.end(), same)) {
      to.push_back(warning);
    }
  }
}

void run_checks(const ResidualChecks& residual, const Names& names, bool wanders, Report& report) {
  report.checks.push_back(to_check(CheckKind::linear, residual.run(CheckKind::linear)));
  // The spectral test rejects too often unless both series have d < 1/2.
  if (!wanders && std::max(report.memory[0].d, report.memory[1].d) < 0.5) {
    SpectralTestOptions options;
    options.calibration = residual.calibration();
    options.x_name = names[0];
    options.y_name = names[1];
    report.checks.push_back(
        to_check(CheckKind::spectral, spectral_test(report.series[0], report.series[1], options)));
  }
  try {
    report.checks.push_back(to_check(CheckKind::volatility, residual.run(CheckKind::volatility)));
  } catch (const InputError&) {
    report.warnings.push_back({WarningKind::data,
                               "volatility was not tested, as the size of one series' moves is "
                               "constant or follows a fixed pattern."});
  }
  report.checks.push_back(to_check(CheckKind::general, residual.run(CheckKind::general)));
  for (const Check& check : report.checks) pass_on(check.warnings, report.warnings);
}

// A linear link shows in every check, and shared volatility also upsets the spectral one. So the
// simplest kind is named, unless another has over twice its evidence, in digits of the p-value.
std::optional<CheckKind> simplest_finding(const std::vector<Check>& checks, double level) {
  double strongest = 0;
  for (const Check& check : checks) strongest = std::min(strongest, check.logpvalue);
  for (const CheckKind kind :
       {CheckKind::linear, CheckKind::volatility, CheckKind::spectral, CheckKind::general}) {
    for (const Check& check : checks) {
      // A shift p-value has a floor, and so says little of how strong the evidence is.
      const bool floored = check.calibration == Calibration::shift && kind != CheckKind::spectral;
      const bool strong = floored || check.logpvalue <= strongest / 2;
      if (check.kind == kind && check.adjusted_pvalue <= level && strong) return kind;
    }
  }
  return std::nullopt;
}

void find_leader(const ResidualChecks& residual, CheckKind finding, double level, Report& report) {
  const CheckKind kind = finding == CheckKind::spectral ? CheckKind::linear : finding;
  std::vector<Check> sides{to_check(kind, residual.run(kind, Direction::x_leads)),
                           to_check(kind, residual.run(kind, Direction::y_leads))};
  detail::adjust_checks(sides);
  report.lead_logpvalues = {sides[0].adjusted_logpvalue, sides[1].adjusted_logpvalue};
  const bool x_leads = sides[0].adjusted_pvalue <= level;
  const bool y_leads = sides[1].adjusted_pvalue <= level;
  if (x_leads) report.leader = y_leads ? Leader::both : Leader::x;
  if (y_leads && !x_leads) report.leader = Leader::y;
}

}  // namespace

Report analyze(View x, View y, const AnalyzeOptions& options) {
  detail::require(options.level > 0 && options.level < 1, "level is ", options.level,
                  "; give a number between 0 and 1, such as 0.05");
  detail::require_same_length(x, y, options.x_name, options.y_name);
  detail::require_length(x, options.x_name, kShortest);

  Report report;
  std::array tested{detail::make_stationary(x, options.x_name, report.warnings),
                    detail::make_stationary(y, options.y_name, report.warnings)};
  const Names names{tested[0].name, tested[1].name};
  report.nobs = std::min(tested[0].values.size(), tested[1].values.size());
  for (int side = 0; side < 2; ++side) {
    report.transforms[side] = tested[side].transform;
    std::vector<double>& values = report.series[side] = std::move(tested[side].values);
    if (values.size() > report.nobs) {
      values.erase(values.begin());
      detail::standardize(values, names[side], values.data());
    }
    report.memory[side] = local_whittle(values, {std::nullopt, false, names[side]});
  }
  if (report.nobs < kSmallSample) {
    report.warnings.push_back({WarningKind::data, detail::text("with only ", report.nobs,
                                                               " observations, none but a strong "
                                                               "link can be found.")});
  }

  // Scores cannot make rare events Gaussian, if less than one pair of them would meet by chance.
  const bool rare = detail::count_moves(x) * detail::count_moves(y) < x.size();
  const ResidualChecks residual(report.series, names,
                                rare ? Calibration::shift : Calibration::automatic);
  run_checks(residual, names, tested[0].still_wanders || tested[1].still_wanders, report);
  detail::adjust_checks(report.checks);
  for (const Check& check : report.checks) {
    report.logpvalue = std::min(report.logpvalue, check.adjusted_logpvalue);
  }
  report.pvalue = std::exp(report.logpvalue);
  report.finding = simplest_finding(report.checks, options.level);
  if (report.finding) find_leader(residual, *report.finding, options.level, report);
  return report;
}

}  // namespace tsdep
