#include "tsdep/local_whittle.hpp"

#include "convert.hpp"

namespace tsdep::bindings {

void bind_local_whittle(py::module_& module) {
  module.def("local_whittle", [](const Array& x, std::optional<std::size_t> bandwidth, bool exact,
                                 std::string name) {
    const LocalWhittleOptions options{bandwidth, exact, std::move(name)};
    const LocalWhittleResult fit = without_gil([&] { return local_whittle(view(x), options); });
    return py::dict("d"_a = fit.d, "stderr"_a = fit.standard_error,
                    "asymptotic_stderr"_a = fit.asymptotic_standard_error,
                    "bandwidth"_a = fit.bandwidth, "at_bound"_a = fit.at_bound, "nobs"_a = fit.nobs,
                    "warnings"_a = to_python(fit.warnings));
  });
}

}  // namespace tsdep::bindings
