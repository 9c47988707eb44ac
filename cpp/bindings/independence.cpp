#include "independence.hpp"

#include "tsdep/cross_correlation.hpp"

namespace tsdep::bindings {
namespace {

constexpr std::array kTests{"spectral", "ecf", "hong", "haugh", "koch_yang"};
constexpr std::array kDirections{"both", "x_leads", "y_leads"};
constexpr std::array kWeights{"gaussian", "laplace"};

// From None, "ar", "arfima" or a pair of orders.
Prewhitening to_prewhitening(py::handle value) {
  if (value.is_none()) return Prewhitening::none();
  if (py::isinstance<py::tuple>(value)) {
    const auto [x_order, y_order] = value.cast<std::pair<int, int>>();
    return Prewhitening::ar(x_order, y_order);
  }
  return value.cast<std::string>() == "ar" ? Prewhitening() : Prewhitening::arfima();
}

SpectrumModel to_spectrum_model(const py::object& model) {
  if (py::hasattr(model, key("_kind"))) return to_model(model);
  return to_known_spectrum(model);
}

void read(const py::dict& from, SpectralTestOptions& to) {
  const auto [x_model, y_model] = from[key("model")].cast<std::pair<py::object, py::object>>();
  to.model = to_spectrum_model(x_model);
  if (!y_model.is(x_model)) to.y_model = to_spectrum_model(y_model);
  to.objective = choice<Objective>("objective", from[key("objective")], kObjectives);
  to.kernel = choice<Kernel>("kernel", from[key("kernel")], kKernels);
  to.bandwidth = from[key("bandwidth")].cast<std::optional<double>>();
}

void read(const py::dict& from, HongTestOptions& to) {
  to.prewhiten = to_prewhitening(from[key("prewhiten")]);
  to.kernel = choice<Kernel>("kernel", from[key("kernel")], kKernels);
  to.bandwidth = from[key("bandwidth")].cast<std::optional<double>>();
  to.direction = choice<Direction>("direction", from[key("direction")], kDirections);
}

void read(const py::dict& from, EcfTestOptions& to) {
  read(from, static_cast<HongTestOptions&>(to));
  to.moments = from[key("moments")].cast<std::array<int, 2>>();
  to.weight = choice<Weight>("weight", from[key("weight")], kWeights);
  to.scale = from[key("scale")].cast<double>();
}

void read(const py::dict& from, HaughTestOptions& to) {
  to.prewhiten = to_prewhitening(from[key("prewhiten")]);
  to.max_lag = from[key("max_lag")].cast<std::optional<int>>();
  to.modified = from[key("modified")].cast<bool>();
  to.direction = choice<Direction>("direction", from[key("direction")], kDirections);
}

void read(const py::dict& from, KochYangTestOptions& to) {
  to.prewhiten = to_prewhitening(from[key("prewhiten")]);
  to.max_lag = from[key("max_lag")].cast<std::optional<int>>();
  to.span = from[key("span")].cast<int>();
}

py::dict common_fields(const TestResult& result) {
  return dict_of(
      {{"statistic", py::cast(result.statistic)},
       {"pvalue", py::cast(result.pvalue)},
       {"logpvalue", py::cast(result.logpvalue)},
       {"nobs", py::cast(result.nobs)},
       {"calibration", py::str(key(kCalibrations[static_cast<std::size_t>(result.calibration)]))},
       {"bandwidth", py::cast(result.bandwidth)},
       {"warnings", to_python(result.warnings)}});
}

template <class Result>
void add_lag_fields(Result& result, const py::dict& fields) {
  fields[key("lags")] = to_array(std::vector<std::int64_t>(result.lags.begin(), result.lags.end()));
  fields[key("peak_lag")] = result.peak_lag;
  fields[key("orders")] = py::make_tuple(result.x_filter.order, result.y_filter.order);
  fields[key("memory")] = py::make_tuple(result.x_filter.d, result.y_filter.d);
}

py::dict run(View x, View y, const SpectralTestOptions& options) {
  SpectralTestResult result = without_gil([&] { return spectral_test(x, y, options); });
  const auto report = [](std::optional<WhittleResult>& fit) -> py::object {
    if (!fit) return py::none();
    return to_python(std::move(*fit));
  };
  py::dict fields = common_fields(result);
  fields[key("fits")] = py::make_tuple(report(result.x_fit), report(result.y_fit));
  return fields;
}

template <class Options>
py::dict run(View x, View y, const Options& options) {
  using Test = LagTestResult (*)(View, View, const Options&);
  const auto test = std::get<Test>(std::tuple(&ecf_test, &hong_test, &haugh_test, &koch_yang_test));
  LagTestResult result = without_gil([&] { return test(x, y, options); });
  py::dict fields = common_fields(result);
  add_lag_fields(result, fields);
  fields[key("contributions")] = to_array(std::move(result.contributions));
  fields[key("peak_correlation")] = result.peak_correlation;
  if (std::is_same_v<Options, EcfTestOptions>)
    fields[key("ranks")] = py::tuple(py::cast(result.ranks));
  return fields;
}

}  // namespace

TestOptions to_test_options(py::handle test, const py::dict& settings) {
  const std::array<TestOptions (*)(), 5> defaults{
      [] { return TestOptions(SpectralTestOptions()); },
      [] { return TestOptions(EcfTestOptions()); }, [] { return TestOptions(HongTestOptions()); },
      [] { return TestOptions(HaughTestOptions()); },
      [] { return TestOptions(KochYangTestOptions()); }};
  TestOptions options = defaults[choice<std::size_t>("test", test, kTests)]();
  std::visit(
      [&](auto& chosen) {
        read(settings, chosen);
        chosen.calibration =
            choice<tsdep::Calibration>("calibration", settings[key("calibration")], kCalibrations);
      },
      options);
  return options;
}

void bind_independence(py::module_& module) {
  module.attr("ECF_TOLERANCE") = kEcfTolerance;
  module.def("pair_test",
             [](const Array& x, const Array& y, const std::array<std::string, 2>& names,
                py::handle test, const py::dict& settings) {
               TestOptions options = to_test_options(test, settings);
               return std::visit(
                   [&](auto& chosen) {
                     chosen.x_name = names[0];
                     chosen.y_name = names[1];
                     return run(view(x), view(y), std::as_const(chosen));
                   },
                   options);
             });
  module.def("cross_correlation", [](const Array& x, const Array& y,
                                     const std::array<std::string, 2>& names,
                                     std::optional<int> max_lag, py::handle prewhiten) {
    const CrossCorrelationOptions options{max_lag, to_prewhitening(prewhiten), names[0], names[1]};
    CrossCorrelation result =
        without_gil([&] { return cross_correlation(view(x), view(y), options); });
    py::dict fields("values"_a = to_array(std::move(result.values)), "band"_a = result.band,
                    "adjusted_band"_a = result.adjusted_band, "nobs"_a = result.nobs,
                    "warnings"_a = to_python(result.warnings));
    add_lag_fields(result, fields);
    return fields;
  });
}

}  // namespace tsdep::bindings
