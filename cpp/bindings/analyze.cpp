#include "tsdep/analyze.hpp"

#include "clean.hpp"
#include "independence.hpp"

namespace tsdep::bindings {
namespace {

constexpr Named<CheckKind> kKinds[] = {{"linear", CheckKind::linear},
                                       {"spectral", CheckKind::spectral},
                                       {"volatility", CheckKind::volatility},
                                       {"general", CheckKind::general}};
constexpr Named<Transform> kTransforms[] = {{"none", Transform::none},
                                            {"diff", Transform::diff},
                                            {"logdiff", Transform::logdiff},
                                            {"detrend", Transform::detrend}};
constexpr Named<Leader> kLeaders[] = {
    {nullptr, Leader::none}, {"x", Leader::x}, {"y", Leader::y}, {"both", Leader::both}};

py::dict fields_of(Check& check) {
  return py::dict(
      "statistic"_a = check.statistic, "pvalue"_a = check.pvalue, "logpvalue"_a = check.logpvalue,
      "adjusted_pvalue"_a = check.adjusted_pvalue,
      "adjusted_logpvalue"_a = check.adjusted_logpvalue,
      "calibration"_a = name_of(check.calibration, kCalibrations), "bandwidth"_a = check.bandwidth,
      "lags"_a = to_array(std::vector<std::int64_t>(check.lags.begin(), check.lags.end())),
      "contributions"_a = to_array(std::move(check.contributions)), "peak_lag"_a = check.peak_lag,
      "peak_correlation"_a = check.peak_correlation);
}

py::dict fields_of(Report& report) {
  py::dict checks;
  for (Check& check : report.checks) checks[name_of(check.kind, kKinds)] = fields_of(check);
  const auto both = [](const auto& of_side) { return py::make_tuple(of_side(0), of_side(1)); };
  return py::dict(
      "pvalue"_a = report.pvalue, "logpvalue"_a = report.logpvalue, "nobs"_a = report.nobs,
      "checks"_a = checks,
      "finding"_a = report.finding ? name_of(*report.finding, kKinds) : nullptr,
      "leader"_a = name_of(report.leader, kLeaders), "lead_logpvalues"_a = report.lead_logpvalues,
      "transforms"_a =
          both([&](int side) { return name_of(report.transforms[side], kTransforms); }),
      "memory"_a = both([&](int side) { return report.memory[side].d; }),
      "memory_stderr"_a = both([&](int side) { return report.memory[side].standard_error; }),
      "_series"_a = both([&](int side) { return to_array(std::move(report.series[side])); }),
      "cleaning"_a = both([&](int side) { return to_python(report.cleaning[side]); }),
      "main_leader"_a = name_of(report.main_leader, kLeaders), "peak_lag"_a = report.peak_lag,
      "effect"_a = report.effect,
      "effect_interval"_a =
          py::make_tuple(report.effect_interval.lower, report.effect_interval.upper),
      "max_lag"_a = report.max_lag, "_correlations"_a = to_array(std::move(report.correlations)),
      "warnings"_a = to_python(report.warnings));
}

}  // namespace

void bind_analyze(py::module_& module) {
  module.def("analyze", [](const Array& x, const Array& y, const std::array<std::string, 2>& names,
                           double level, std::optional<int> max_lag, const py::dict& request) {
    AnalyzeOptions options{level, names[0], names[1], {}, max_lag};
    read_cleaning(request, options);
    Report report = without_gil([&] { return analyze(view(x), view(y), options); });
    return fields_of(report);
  });
}

}  // namespace tsdep::bindings
