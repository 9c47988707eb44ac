#include "convert.hpp"
#include "series/differences.hpp"
#include "series/gaps.hpp"

namespace tsdep::bindings {

void bind_series(py::module_& module) {
  module.def("has_nan", [](const Array& x) { return has_nan(view(x)); });
  module.def("observed_rows", [](const Array& x) {
    const auto rows = detail::ObservedRows::of(view(x));
    return py::make_tuple(rows.first, rows.last,
                          to_array(std::vector<std::int64_t>(rows.gaps.begin(), rows.gaps.end())));
  });
  module.def("gap_refusal", detail::gap_refusal);
  module.def("differences",
             [](const Array& x) { return to_array(detail::differences(view(x), false)); });
}

}  // namespace tsdep::bindings
