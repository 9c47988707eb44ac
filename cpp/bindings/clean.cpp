#include "clean.hpp"

namespace tsdep::bindings {

py::dict to_python(const Cleaning& done) {
  const auto tuple = [](const auto& items) { return py::tuple(py::cast(items)); };
  const char* plain = done.logarithm ? "log" : "none";
  const char* changes = done.logarithm ? "logdiff" : "diff";
  return py::dict("transform"_a = done.differenced ? changes : plain,
                  "detrended"_a = done.detrended, "rescaled"_a = done.rescaled,
                  "periods"_a = tuple(done.periods), "level_breaks"_a = tuple(done.level_breaks),
                  "variance_breaks"_a = tuple(done.variance_breaks),
                  "still_rows"_a = done.still_rows);
}

void bind_clean(py::module_& module) {
  module.def("clean", [](const Array& x, std::string name, const py::dict& request) {
    CleanOptions options;
    read_cleaning(request, options);
    options.name = std::move(name);
    Cleaned cleaned = without_gil([&] { return clean(view(x), options); });
    return py::make_tuple(to_array(std::move(cleaned.shocks)),
                          to_python(static_cast<const Cleaning&>(cleaned)));
  });
}

}  // namespace tsdep::bindings
