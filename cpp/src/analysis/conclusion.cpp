#include "analysis/conclusion.hpp"

#include <algorithm>
#include <map>

#include "analysis/adjust.hpp"
#include "numerics/special.hpp"
#include "spectral/bandwidth.hpp"

namespace tsdep::detail {
namespace {

// A linear link shows in every check, and shared volatility also upsets the spectral one. So the
// simplest kind is named, unless another has over twice its evidence, in digits of the p-value.
std::optional<CheckKind> simplest_finding(const std::vector<Check>& checks, double level) {
  double strongest = 0;
  for (const Check& check : checks) strongest = std::min(strongest, check.logpvalue);
  for (const CheckKind kind :
       {CheckKind::linear, CheckKind::volatility, CheckKind::spectral, CheckKind::general}) {
    for (const Check& check : checks) {
      const bool strong = check.logpvalue <= strongest / 2;
      if (check.kind == kind && check.adjusted_pvalue <= level && strong) return kind;
    }
  }
  return std::nullopt;
}

void find_leaders(const ResidualChecks& residual, CheckKind kind, double level, Report& report) {
  if (residual.max_lag() == 0) return;
  LagEvidence x = residual.run(kind, Direction::x_leads),
              y = residual.run(kind, Direction::y_leads);
  std::vector<Check> sides{std::move(x.check), std::move(y.check)};
  adjust_checks(sides);
  report.lead_logpvalues = {sides[0].adjusted_logpvalue, sides[1].adjusted_logpvalue};
  const bool x_leads = sides[0].adjusted_pvalue <= level;
  const bool y_leads = sides[1].adjusted_pvalue <= level;
  if (x_leads != y_leads) report.leader = report.main_leader = x_leads ? Leader::x : Leader::y;
  if (!x_leads || !y_leads) return;
  report.leader = Leader::both;
  // The length of a vector of unit normal scores has a variance of at most 1.
  const double lead = (x.root_sum - y.root_sum) / std::sqrt(2.0);
  if (std::abs(lead) > -normal_quantile(level / 2)) {
    report.main_leader = lead > 0 ? Leader::x : Leader::y;
  }
}

}  // namespace

bool takes_spectral_check(const Side& x, const Side& y) {
  return x.suits_spectral_test && y.suits_spectral_test &&
         !(x.follows_calendar && y.follows_calendar);
}

SpectralTestOptions spectral_options(std::optional<int> max_lag, std::size_t n) {
  SpectralTestOptions options;
  if (max_lag) options.bandwidth = std::min(choose_bandwidth(std::nullopt, n, 0.3), *max_lag + 1.0);
  return options;
}

const Check& main_check(const Report& report) {
  for (const Check& check : report.checks) {
    if (check.kind == report.finding && check.kind != CheckKind::spectral) return check;
  }
  return report.checks.front();
}

std::optional<Peak> conclude(const ResidualChecks& residual,
                             const std::optional<TestResult>& spectral, double level,
                             Report& report) {
  LagEvidence linear = residual.run(CheckKind::linear);
  report.checks.reserve(4);
  report.checks.push_back(std::move(linear.check));
  if (spectral) {
    Check& check = report.checks.emplace_back();
    static_cast<TestResult&>(check) = *spectral;
    check.kind = CheckKind::spectral;
  }
  for (const CheckKind kind : {CheckKind::volatility, CheckKind::general}) {
    if (residual.applies(kind)) report.checks.push_back(residual.run(kind).check);
  }
  adjust_checks(report.checks);
  for (const Check& check : report.checks) {
    report.logpvalue = std::min(report.logpvalue, check.adjusted_logpvalue);
  }
  report.pvalue = std::exp(report.logpvalue);
  report.finding = simplest_finding(report.checks, level);

  const CheckKind main = main_check(report).kind;
  report.peak_lag = main_check(report).peak_lag.value_or(0);
  report.max_lag = residual.max_lag();
  if (report.finding) find_leaders(residual, main, level, report);
  if (main != CheckKind::linear) return std::nullopt;
  return linear.peak;
}

}  // namespace tsdep::detail
