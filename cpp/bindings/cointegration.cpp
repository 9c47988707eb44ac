#include "tsdep/cointegration.hpp"

#include "tsdep/nbls.hpp"
#include "volatility.hpp"

namespace tsdep::bindings {
namespace {

constexpr Named<NblsMethod> kNblsMethods[] = {{"nbls", NblsMethod::nbls},
                                              {"instrumented", NblsMethod::instrumented}};

// `series` is y, then its regressors.
py::dict fit_nbls(const std::vector<Array>& series, std::vector<std::string> names, int power,
                  std::optional<std::size_t> bandwidth, py::handle method,
                  std::optional<std::size_t> memory_bandwidth) {
  const NblsOptions options{power, bandwidth, choice("method", method, kNblsMethods),
                            memory_bandwidth, std::move(names)};
  std::vector<View> x;
  for (std::size_t i = 1; i < series.size(); ++i) x.push_back(view(series[i]));
  MultipleNblsResult fit = without_gil([&] { return nbls(view(series.at(0)), x, options); });
  return py::dict(
      "theta"_a = fit.theta, "beta"_a = fit.beta, "ols"_a = fit.ols, "memory_x"_a = fit.memory_x,
      "path"_a = to_array(std::move(fit.path)), "bandwidth"_a = fit.bandwidth,
      "residuals"_a = to_array(std::move(fit.residuals)), "residual_scale"_a = fit.residual_scale,
      "memory_y"_a = fit.memory_y, "memory_residuals"_a = fit.memory_residuals,
      "memory_stderr"_a = fit.memory_standard_error, "memory_bandwidth"_a = fit.memory_bandwidth,
      "has_memory_gap"_a = fit.has_memory_gap, "nobs"_a = fit.nobs,
      "warnings"_a = to_python(fit.warnings));
}

py::dict error_memory(py::handle model, std::optional<int> power, const py::object& moments) {
  const FactorModel converted = to_factor_model(model);
  cointegration::ErrorMemoryOptions options{power, {}};
  if (!moments.is_none()) {
    options.shock_moments = [&moments](int i, int j, int k) {
      const py::gil_scoped_acquire acquire;
      return moments(i, j, k).cast<double>();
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
  module.def("error_memory", error_memory);
}

}  // namespace tsdep::bindings
