#include "tsdep/cointegration.hpp"

#include "tsdep/nbls.hpp"
#include "volatility.hpp"

namespace tsdep::bindings {
namespace {

constexpr Named<NblsMethod> kNblsMethods[] = {{"nbls", NblsMethod::nbls},
                                              {"instrumented", NblsMethod::instrumented},
                                              {"modified", NblsMethod::modified}};

std::vector<View> views_from(const std::vector<Array>& series, std::size_t first) {
  std::vector<View> views;
  for (std::size_t i = first; i < series.size(); ++i) views.push_back(view(series[i]));
  return views;
}

py::dict cointegration_fields(const cointegration::TestResult& test) {
  return py::dict("statistic"_a = test.statistic, "pvalue"_a = test.pvalue,
                  "logpvalue"_a = test.logpvalue, "memory_shared"_a = test.memory_shared,
                  "memory_residual"_a = test.memory_residual, "bandwidth"_a = test.bandwidth,
                  "nobs"_a = test.nobs, "warnings"_a = to_python(test.warnings));
}

// `series` is y, then its regressors.
py::dict cointegration_test(const std::vector<Array>& series, std::vector<std::string> names,
                            int power, std::optional<std::size_t> bandwidth) {
  const cointegration::Options options{power, bandwidth, std::move(names)};
  const std::vector<View> x = views_from(series, 1);
  return cointegration_fields(
      without_gil([&] { return cointegration::test(view(series.at(0)), x, options); }));
}

py::dict cointegration_rank(const std::vector<Array>& series, std::vector<std::string> names,
                            int power, std::optional<std::size_t> bandwidth) {
  const cointegration::Options options{power, bandwidth, std::move(names)};
  const std::vector<View> views = views_from(series, 0);
  auto found = without_gil([&] { return cointegration::rank(views, options); });
  return py::dict("rank"_a = found.rank, "eigenvalues"_a = copy_to_array(found.eigenvalues),
                  "threshold"_a = found.threshold, "vectors"_a = to_array(std::move(found.vectors)),
                  "memory"_a = copy_to_array(found.memory), "pvalue"_a = found.pvalue,
                  "logpvalue"_a = found.logpvalue, "bandwidth"_a = found.bandwidth,
                  "memory_bandwidth"_a = found.memory_bandwidth, "nobs"_a = found.nobs,
                  "warnings"_a = to_python(found.warnings));
}

// `series` is y, then its regressors.
py::dict fit_nbls(const std::vector<Array>& series, std::vector<std::string> names, int power,
                  std::optional<std::size_t> bandwidth, py::handle method,
                  std::optional<std::size_t> memory_bandwidth) {
  const NblsOptions options{power, bandwidth, choice("method", method, kNblsMethods),
                            memory_bandwidth, std::move(names)};
  const std::vector<View> x = views_from(series, 1);
  MultipleNblsResult fit = without_gil([&] { return nbls(view(series.at(0)), x, options); });
  return py::dict(
      "theta"_a = fit.theta, "beta"_a = fit.beta, "ols"_a = fit.ols, "memory_x"_a = fit.memory_x,
      "path"_a = to_array(std::move(fit.path)), "bandwidth"_a = fit.bandwidth,
      "residuals"_a = to_array(std::move(fit.residuals)), "residual_scale"_a = fit.residual_scale,
      "memory_y"_a = fit.memory_y, "memory_residuals"_a = fit.memory_residuals,
      "memory_stderr"_a = fit.memory_standard_error, "memory_bandwidth"_a = fit.memory_bandwidth,
      "has_memory_gap"_a = fit.has_memory_gap, "nobs"_a = fit.nobs,
      "test"_a = fit.test ? py::object(cointegration_fields(*fit.test)) : py::none(),
      "warnings"_a = to_python(fit.warnings));
}

py::dict error_memory(py::handle model, std::optional<int> power, const py::object& moments) {
  const FactorModel converted = to_factor_model(model);
  cointegration::ErrorMemoryOptions options{power, {}};
  if (!moments.is_none()) {
    options.shock_moments = [&moments](int i, int j, int k) {
      const HeldGil gil;
      return call_python(moments, py::make_tuple(i, j, k)).cast<double>();
    };
  }
  const auto result = without_gil([&] { return cointegration::error_memory(converted, options); });
  const cointegration::ErrorSources& from = result.sources;
  const py::dict sources("factor"_a = from.factor, "x_error"_a = from.x_error,
                         "y_error"_a = from.y_error,
                         "factor_and_x_error"_a = from.factor_and_x_error,
                         "factor_and_y_error"_a = from.factor_and_y_error);
  return py::dict("power"_a = result.power, "least_power"_a = result.least_power,
                  "d_star"_a = result.d_star, "d_u"_a = result.d_u, "rate"_a = result.rate,
                  "rate_attained"_a = result.rate_attained, "sources"_a = sources);
}

}  // namespace

void bind_cointegration(py::module_& module) {
  module.attr("MAX_REGRESSORS") = kMaxRegressors;
  module.def("nbls", fit_nbls);
  module.def("cointegration_test", cointegration_test);
  module.def("cointegration_rank", cointegration_rank);
  module.def("error_memory", error_memory);
}

}  // namespace tsdep::bindings
