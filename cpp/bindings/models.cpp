#include "convert.hpp"

namespace tsdep::bindings {
namespace {

constexpr Named<Criterion> kCriteria[] = {{"bic", Criterion::bic}, {"aic", Criterion::aic}};

template <class Orders>
Orders to_orders(py::handle model) {
  Orders orders;
  const py::object p = model.attr(key("p"));
  orders.p = py::isinstance<py::str>(p) ? kAutoOrder : p.cast<int>();
  orders.q = model.attr(key("q")).cast<int>();
  orders.criterion = choice("criterion", model.attr(key("criterion")), kCriteria);
  orders.max_order = model.attr(key("max_order")).cast<std::optional<int>>();
  return orders;
}

CustomModel to_custom_model(py::handle model) {
  CustomModel custom;
  custom.density = [density = Callback(model.attr(key("density")))](View theta, View frequencies) {
    return density.vector({theta, frequencies});
  };
  if (!model.attr(key("jacobian")).is_none()) {
    custom.jacobian = [jacobian = Callback(model.attr(key("jacobian")))](View theta,
                                                                         View frequencies) {
      return jacobian.matrix({theta, frequencies});
    };
  }
  custom.start = model.attr(key("start")).cast<std::vector<double>>();
  custom.names = model.attr(key("names")).cast<std::vector<std::string>>();
  for (const auto& [lower, upper] :
       model.attr(key("bounds")).cast<std::vector<std::pair<double, double>>>()) {
    custom.lower.push_back(lower);
    custom.upper.push_back(upper);
  }
  return custom;
}

}  // namespace

Model to_model(py::handle model) {
  const auto kind = model.attr(key("_kind")).cast<std::string>();
  if (kind == "arfima") return to_orders<ARFIMA>(model);
  if (kind == "arma") return to_orders<ARMA>(model);
  if (kind == "fgn") return FGN();
  return to_custom_model(model);
}

KnownSpectrum to_known_spectrum(py::object function) {
  return [spectrum = Callback(std::move(function))](View frequencies) {
    return spectrum.vector({frequencies});
  };
}

py::dict to_python(WhittleResult&& fit) {
  return dict_of({{"names", py::cast(fit.names)},
                  {"params", py::cast(fit.params)},
                  {"stderr", py::cast(fit.standard_errors)},
                  {"cov", to_array(std::move(fit.cov))},
                  {"aic", py::cast(fit.aic)},
                  {"bic", py::cast(fit.bic)},
                  {"converged", py::cast(fit.converged)},
                  {"at_bound", py::cast(fit.at_bound)},
                  {"nobs", py::cast(fit.nobs)},
                  {"warnings", to_python(fit.warnings)}});
}

void bind_models(py::module_& module) {
  module.def("whittle",
             [](const Array& x, py::handle model, py::handle objective, std::string name) {
               const WhittleOptions options{
                   to_model(model), choice("objective", objective, kObjectives), std::move(name)};
               return to_python(without_gil([&] { return whittle(view(x), options); }));
             });
  module.def("model_spectrum", [](py::handle model, const Array& params, const Array& frequencies) {
    const Model converted = to_model(model);
    return to_array(
        without_gil([&] { return model_spectrum(converted, view(params), view(frequencies)); }));
  });
  module.def("normal_interval", [](double estimate, double standard_error, double level) {
    const Interval interval = normal_interval(estimate, standard_error, level);
    return std::pair(interval.lower, interval.upper);
  });
}

}  // namespace tsdep::bindings
