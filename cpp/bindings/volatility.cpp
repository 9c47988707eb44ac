#include "volatility.hpp"

namespace tsdep::bindings {
namespace {

StochasticVolatility to_stochastic_volatility(py::handle model) {
  const py::object volatility = model.attr("volatility");
  return {model.attr("d").cast<double>(),
          volatility.is_none() ? exponential_volatility() : to_real_function(volatility)};
}

}  // namespace

RealFunction to_real_function(py::handle function) {
  if (py::isinstance<py::float_>(function)) return function.cast<double>();
  const Callback callback(py::reinterpret_borrow<py::object>(function));
  return RealFunction::vectorized([callback](View points) { return callback.vector({points}); });
}

Matrix to_square_matrix(const Array& array) {
  Matrix matrix(array.shape(0), array.shape(1));
  std::copy_n(array.data(), matrix.values.size(), matrix.values.begin());
  return matrix;
}

FactorModel to_factor_model(py::handle model) {
  const py::object correlation = model.attr("shock_correlation");
  return {model.attr("beta").cast<double>(), to_stochastic_volatility(model.attr("factor")),
          to_stochastic_volatility(model.attr("x_error")),
          to_stochastic_volatility(model.attr("y_error")),
          correlation.is_none() ? Matrix() : to_square_matrix(correlation.cast<Array>())};
}

void bind_volatility(py::module_& module) {
  module.def("simulate_stochastic_volatility",
             [](std::size_t n, py::handle model, std::size_t size, std::uint64_t seed) {
               const StochasticVolatility converted = to_stochastic_volatility(model);
               return to_array(without_gil(
                   [&] { return simulate::stochastic_volatility(n, converted, {size, seed}); }));
             });
  module.def("simulate_factor_model", [](std::size_t n, py::handle model, std::size_t size,
                                         std::uint64_t seed) {
    const FactorModel converted = to_factor_model(model);
    auto sample = without_gil([&] { return simulate::factor_model(n, converted, {size, seed}); });
    return py::make_tuple(to_array(std::move(sample.y)), to_array(std::move(sample.x)),
                          to_array(std::move(sample.factor)));
  });
}

}  // namespace tsdep::bindings
