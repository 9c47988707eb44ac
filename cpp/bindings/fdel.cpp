#include "tsdep/fdel.hpp"

#include "convert.hpp"

namespace tsdep::bindings {
namespace {

using namespace fdel;

constexpr Named<fdel::Calibration> kRatioCalibrations[] = {
    {"auto", fdel::Calibration::automatic},
    {"asymptotic", fdel::Calibration::asymptotic},
    {"simulated", fdel::Calibration::simulated},
    {"mixture", fdel::Calibration::mixture}};
constexpr Named<Edge> kEdges[] = {
    {"root", Edge::root}, {"bound", Edge::bound}, {"jump", Edge::jump}};

// From the tuple (method, draws, seed).
CalibrationOptions to_calibration(const py::tuple& options) {
  return {choice("calibration", options[0], kRatioCalibrations),
          options[1].cast<std::optional<std::size_t>>(), options[2].cast<std::uint64_t>()};
}

EquationFunction to_matrix_function(py::object function) {
  return [call = Callback(std::move(function))](View theta, View frequencies) {
    return call.matrix({theta, frequencies});
  };
}

fdel::Constraint to_constraint(py::object psi) {
  return [call = Callback(std::move(psi))](View theta) { return call.matrix({theta}).values; };
}

Equations user_equations(py::object function, std::vector<double> start, std::vector<double> target,
                         py::object density, py::object jacobian, std::vector<double> lower,
                         std::vector<double> upper, std::vector<std::string> names) {
  EquationOptions options{std::move(target), {}, {}, std::move(lower), std::move(upper),
                          std::move(names)};
  if (!density.is_none()) {
    options.density = [call = Callback(std::move(density))](View theta, View frequencies) {
      return call.vector({theta, frequencies});
    };
  }
  if (!jacobian.is_none()) options.jacobian = to_matrix_function(std::move(jacobian));
  return {to_matrix_function(std::move(function)), std::move(start), std::move(options)};
}

py::dict test_fields(const RatioTest& test) {
  return py::dict("statistic"_a = test.statistic, "df"_a = test.df, "pvalue"_a = test.pvalue,
                  "logpvalue"_a = test.logpvalue,
                  "calibration"_a = name_of(test.calibration, kRatioCalibrations),
                  "draws"_a = test.draws, "nobs"_a = test.nobs,
                  "warnings"_a = to_python(test.warnings));
}

py::dict parameter_test_fields(const ParameterTest& test) {
  py::dict fields = test_fields(test);
  fields["params"] = copy_to_array(test.params);
  return fields;
}

py::dict set_fields(const ConfidenceSet& set) {
  py::list edges;
  for (const Edge edge : set.edges) edges.append(name_of(edge, kEdges));
  return py::dict("critical_value"_a = set.critical_value,
                  "calibration"_a = name_of(set.calibration, kRatioCalibrations),
                  "edges"_a = py::tuple(edges), "warnings"_a = to_python(set.warnings));
}

// Runs compute(calibration) without the GIL.
template <class Compute>
auto calibrated(const py::tuple& options, const Compute& compute) {
  const CalibrationOptions calibration = to_calibration(options);
  return without_gil([&] { return compute(calibration); });
}

void bind_equations(py::module_& module) {
  py::class_<Equations>(module, "FdelEquations").def(py::init(&user_equations));
  module.def("fdel_autocorrelation", &fdel::autocorrelation);
  module.def("fdel_spectral_distribution", &spectral_distribution);
  module.def("fdel_spectral_mean", [](py::object function) {
    return spectral_mean([call = Callback(std::move(function))](View frequencies) {
      return call.matrix({frequencies});
    });
  });
  module.def("fdel_whittle_score", [](py::handle model, bool with_scale, py::handle objective) {
    return whittle_score(to_model(model),
                         {with_scale, choice("objective", objective, kObjectives)});
  });
}

void bind_fit(py::module_& module) {
  py::class_<Fit> fit(module, "FdelFit");
  fit.def(py::init([](const Array& x, const Equations& equations, bool density_based,
                      const std::string& name, double taper) {
    return without_gil([&] { return Fit(view(x), equations, {density_based, name, taper}); });
  }));
  fit.def("fields", [](const Fit& self) {
    return py::dict(
        "names"_a = py::tuple(py::cast(self.names)), "params"_a = copy_to_array(self.params),
        "stderr"_a = copy_to_array(self.standard_errors), "cov"_a = to_array(Matrix(self.cov)),
        "log_ratio"_a = self.log_ratio, "rank"_a = self.rank, "converged"_a = self.converged,
        "at_bound"_a = py::tuple(py::cast(self.at_bound)), "nobs"_a = self.nobs,
        "warnings"_a = to_python(self.warnings));
  });
  fit.def("cautions", [](const Fit& self, const py::tuple& options) {
    return to_python(self.cautions(to_calibration(options)));
  });
  fit.def("overidentification", [](const Fit& self, const py::tuple& options) -> py::object {
    const auto test = calibrated(options, [&](auto& c) { return self.overidentification(c); });
    if (!test) return py::none();
    return parameter_test_fields(*test);
  });
  fit.def(
      "test", [](const Fit& self, const Array& theta, py::object psi, const py::tuple& options) {
        const fdel::Constraint constraint = psi.is_none() ? nullptr : to_constraint(std::move(psi));
        return parameter_test_fields(calibrated(options, [&](auto& c) {
          return constraint ? self.test(view(theta), constraint, c) : self.test(view(theta), c);
        }));
      });
  fit.def("test_subset", [](const Fit& self, const std::map<std::size_t, double>& values,
                            const py::tuple& options) {
    return parameter_test_fields(
        calibrated(options, [&](auto& c) { return self.test_subset(values, c); }));
  });
  fit.def("test_constraint", [](const Fit& self, py::object psi, const py::tuple& options) {
    const fdel::Constraint constraint = to_constraint(std::move(psi));
    return parameter_test_fields(
        calibrated(options, [&](auto& c) { return self.test_constraint(constraint, c); }));
  });
  fit.def("interval", [](const Fit& self, std::size_t k, double level, const py::tuple& options) {
    const auto interval = calibrated(options, [&](auto& c) { return self.interval(k, level, c); });
    return py::dict(**set_fields(interval), "lower"_a = interval.lower, "upper"_a = interval.upper,
                    "critical_values"_a = py::make_tuple(interval.lower_critical_value,
                                                         interval.upper_critical_value));
  });
  fit.def("region", [](const Fit& self, std::size_t i, std::size_t j, double level,
                       std::size_t points, const py::tuple& options) {
    auto region = calibrated(options, [&](auto& c) { return self.region(i, j, level, points, c); });
    return py::dict(**set_fields(region), "boundary"_a = to_array(std::move(region.boundary)));
  });
  fit.def("profile", [](const Fit& self, std::size_t k, const Array& values) {
    return to_array(without_gil([&] { return self.profile(k, view(values)); }));
  });
}

void bind_tests(py::module_& module) {
  module.def("fdel_white_noise_test",
             [](const Array& x, int lags, const py::tuple& options, const std::string& name) {
               return test_fields(calibrated(
                   options, [&](auto& c) { return white_noise_test(view(x), {lags, c, name}); }));
             });
  module.def("fdel_spectrum_test", [](const Array& x, py::object function, const py::tuple& options,
                                      const std::string& name) {
    const KnownSpectrum spectrum = to_known_spectrum(std::move(function));
    return test_fields(calibrated(
        options, [&](auto& c) { return goodness_of_fit(view(x), spectrum, {c, name}); }));
  });
  module.def("fdel_model_test", [](const Array& x, py::handle given, const py::tuple& options,
                                   const std::string& name) {
    const Model model = to_model(given);
    GoodnessOfFit test =
        calibrated(options, [&](auto& c) { return goodness_of_fit(view(x), model, {c, name}); });
    py::dict fields = test_fields(test);
    if (test.fit) fields["fit"] = to_python(*std::move(test.fit));
    return fields;
  });
}

}  // namespace

void bind_fdel(py::module_& module) {
  module.attr("FDEL_MAX_EQUATIONS") = kMaxEquations;
  module.attr("FDEL_MAX_VALUES") = fdel::kMaxValues;
  bind_equations(module);
  bind_fit(module);
  bind_tests(module);
  module.def("fdel_log_ratio", [](const Array& x, const Equations& equations, const Array& theta,
                                  bool density_based, const std::string& name, double taper) {
    Warnings warnings;
    const double ratio = without_gil([&] {
      return log_ratio(view(x), equations, view(theta), {density_based, name, taper}, &warnings);
    });
    return py::make_tuple(ratio, to_python(warnings));
  });
  module.def("fdel_empirical_likelihood", [](const Array& z) {
    EmpiricalLikelihood result = without_gil([&] {
      Matrix rows;
      rows.rows = z.shape(0);
      rows.cols = z.shape(1);
      rows.values.assign(z.data(), z.data() + z.size());
      return empirical_likelihood(rows);
    });
    return py::dict("log_ratio"_a = result.log_ratio,
                    "weights"_a = to_array(std::move(result.weights)),
                    "multiplier"_a = to_array(std::move(result.multiplier)), "rank"_a = result.rank,
                    "inside_hull"_a = result.inside_hull, "converged"_a = result.converged,
                    "iterations"_a = result.iterations);
  });
}

}  // namespace tsdep::bindings
