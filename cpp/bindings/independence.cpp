#include "independence.hpp"

#include "independence/pair_test.hpp"
#include "tsdep/cross_correlation.hpp"

namespace tsdep::bindings {
namespace {

using namespace tsdep::detail;

constexpr Named<Direction> kDirections[] = {
    {"both", Direction::both}, {"x_leads", Direction::x_leads}, {"y_leads", Direction::y_leads}};
constexpr Named<Weight> kWeights[] = {{"gaussian", Weight::gaussian}, {"laplace", Weight::laplace}};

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

// Each kind of setting, from Python and to it.
template <class Value>
void read(const char*, py::handle from, Value* to) {
  *to = from.cast<Value>();
}
void read(const char* name, py::handle from, tsdep::Calibration* to) {
  *to = choice(name, from, kCalibrations);
}
void read(const char* name, py::handle from, Direction* to) {
  *to = choice(name, from, kDirections);
}
void read(const char* name, py::handle from, Kernel* to) { *to = choice(name, from, kKernels); }
void read(const char* name, py::handle from, Objective* to) {
  *to = choice(name, from, kObjectives);
}
void read(const char* name, py::handle from, Weight* to) { *to = choice(name, from, kWeights); }
void read(const char*, py::handle from, Prewhitening* to) { *to = to_prewhitening(from); }
void read(const char*, py::handle from, Setting::Models to) {
  const auto [x_model, y_model] = from.cast<std::pair<py::object, py::object>>();
  *to.x = to_spectrum_model(x_model);
  if (!y_model.is(x_model)) *to.y = to_spectrum_model(y_model);
}

template <class Value>
py::object shown(Value* value) {
  return py::cast(*value);
}
py::object shown(std::array<int, 2>* value) { return py::tuple(py::cast(*value)); }
py::object shown(tsdep::Calibration* value) { return py::str(name_of(*value, kCalibrations)); }
py::object shown(Direction* value) { return py::str(name_of(*value, kDirections)); }
py::object shown(Kernel* value) { return py::str(name_of(*value, kKernels)); }
py::object shown(Objective* value) { return py::str(name_of(*value, kObjectives)); }
py::object shown(Weight* value) { return py::str(name_of(*value, kWeights)); }
py::object shown(Prewhitening* value) {
  if (value->kind == Prewhitening::Kind::none) return py::none();
  return py::str(value->kind == Prewhitening::Kind::ar ? "ar" : "arfima");
}
py::object shown(Setting::Models) { return py::none(); }

py::dict describe_tests() {
  py::dict tests;
  for (const auto& [name, entry] : registered_tests()) {
    const std::unique_ptr<Test> test = entry.with_defaults();
    py::dict defaults;
    for (const Setting& setting : test->settings()) {
      defaults[setting.name] = std::visit([](auto place) { return shown(place); }, setting.place);
    }
    tests[name.c_str()] = py::dict("purpose"_a = entry.purpose, "defaults"_a = defaults);
  }
  return tests;
}

template <class Enum, std::size_t kCount>
py::tuple names_in(const Named<Enum> (&table)[kCount]) {
  py::list names;
  for (const Named<Enum>& entry : table) names.append(entry.name);
  return {names};
}

py::dict common_fields(const TestResult& result) {
  return dict_of({{"statistic", py::cast(result.statistic)},
                  {"pvalue", py::cast(result.pvalue)},
                  {"logpvalue", py::cast(result.logpvalue)},
                  {"pvalue_floor", py::cast(result.pvalue_floor)},
                  {"nobs", py::cast(result.nobs)},
                  {"calibration", py::str(key(name_of(result.calibration, kCalibrations)))},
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

template <class Options>
bool cleans(const Options& options) {
  return options.clean || !options.given.series.empty();
}

py::dict run(const Test& test, View x, View y, const std::array<std::string, 2>& names) {
  PairResult result = without_gil([&] { return run_test(test, x, y, names[0], names[1]); });
  py::dict fields = common_fields(result);
  if (cleans(test.common())) fields[key("cleaning")] = to_python(result.cleaning);
  if (test.smears_lags()) {
    const auto report = [](std::optional<WhittleResult>& fit) -> py::object {
      if (!fit) return py::none();
      return to_python(std::move(*fit));
    };
    fields[key("fits")] = py::make_tuple(report(result.fits[0]), report(result.fits[1]));
    return fields;
  }
  add_lag_fields(result, fields);
  fields[key("contributions")] = to_array(std::move(result.contributions));
  fields[key("peak_correlation")] = result.peak_correlation;
  fields[key("ranks")] = py::make_tuple(result.ranks[0], result.ranks[1]);
  return fields;
}

}  // namespace

std::unique_ptr<Test> to_test(const std::string& name, const py::dict& settings) {
  std::unique_ptr<Test> test = make_test(name);
  for (const Setting& setting : test->settings()) {
    const py::object value = settings[key(setting.name)];
    std::visit([&](auto place) { read(setting.name, value, place); }, setting.place);
  }
  test->common().clean = settings[key("clean")].cast<bool>();
  return test;
}

void bind_independence(py::module_& module) {
  module.attr("ECF_TOLERANCE") = kEcfTolerance;
  module.attr("TESTS") = describe_tests();
  module.attr("CHOICES") =
      py::dict("calibration"_a = names_in(kCalibrations), "direction"_a = names_in(kDirections),
               "kernel"_a = names_in(kKernels));
  module.def("pair_test",
             [](const Array& x, const Array& y, const std::array<std::string, 2>& names,
                const std::string& name, const py::dict& settings, py::handle cleaning) {
               const std::unique_ptr<Test> test = to_test(name, settings);
               read_cleaning(cleaning, test->common());
               return run(*test, view(x), view(y), names);
             });
  module.def("cross_correlation",
             [](const Array& x, const Array& y, const std::array<std::string, 2>& names,
                std::optional<int> max_lag, py::handle prewhiten, bool clean, py::handle cleaning) {
               CrossCorrelationOptions options{max_lag, to_prewhitening(prewhiten), names[0],
                                               names[1], clean};
               read_cleaning(cleaning, options);
               CrossCorrelation result =
                   without_gil([&] { return cross_correlation(view(x), view(y), options); });
               py::dict fields("values"_a = to_array(std::move(result.values)),
                               "band"_a = result.band, "adjusted_band"_a = result.adjusted_band,
                               "robust_band"_a = to_array(std::move(result.robust_band)),
                               "nobs"_a = result.nobs, "warnings"_a = to_python(result.warnings));
               add_lag_fields(result, fields);
               if (cleans(options)) fields["cleaning"] = to_python(result.cleaning);
               return fields;
             });
}

}  // namespace tsdep::bindings
