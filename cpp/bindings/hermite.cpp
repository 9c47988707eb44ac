#include "tsdep/hermite.hpp"

#include "volatility.hpp"

namespace tsdep::bindings {
namespace {

using Points = std::vector<double>;

py::dict cross_moment(const py::list& functions, const Array& correlation, std::optional<int> order,
                      double tol, Points breakpoints) {
  std::vector<RealFunction> converted;
  for (const py::handle function : functions) converted.push_back(to_real_function(function));
  const Matrix matrix = to_square_matrix(correlation);
  const hermite::CrossMomentOptions options{order, tol, std::move(breakpoints)};
  auto result = without_gil([&] { return hermite::cross_moment(converted, matrix, options); });
  return py::dict("value"_a = result.value, "terms"_a = to_array(std::move(result.terms)),
                  "term_bounds"_a = to_array(std::move(result.term_bounds)),
                  "error_bound"_a = result.error_bound, "tight_bound"_a = result.tight_bound,
                  "order"_a = result.order, "tau"_a = result.tau, "sigma"_a = result.sigma,
                  "ranks"_a = py::tuple(py::cast(result.ranks)));
}

}  // namespace

void bind_hermite(py::module_& module) {
  module.attr("MAX_HERMITE_FUNCTIONS") = hermite::kMaxFunctions;
  module.def("hermite_polynomial", [](int order, const Array& x) {
    return to_array(without_gil([&] { return hermite::polynomial(order, view(x)); }));
  });
  module.def("hermite_coefficients", [](py::handle function, int order, const Points& breakpoints) {
    const RealFunction f = to_real_function(function);
    return to_array(without_gil([&] { return hermite::coefficients(f, order, breakpoints); }));
  });
  module.def("hermite_evaluate", [](const Array& coefficients, const Array& x) {
    return to_array(without_gil([&] { return hermite::evaluate(view(coefficients), view(x)); }));
  });
  module.def("hermite_rank", [](py::handle function, bool centered, const Points& breakpoints) {
    const RealFunction f = to_real_function(function);
    return without_gil([&] { return hermite::rank(f, {centered, breakpoints}); });
  });
  module.def("hermite_memory", [](py::handle function, double d, const Points& breakpoints) {
    const RealFunction f = to_real_function(function);
    return without_gil([&] { return hermite::transformed_memory(f, d, breakpoints); });
  });
  module.def("hermite_cross_moment", cross_moment);
}

}  // namespace tsdep::bindings
