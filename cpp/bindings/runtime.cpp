#include "convert.hpp"

namespace tsdep::bindings {

namespace {

// Whether these are plain float64 vectors of one length, with nothing to convert, align or fill.
bool are_clean_arrays(const py::list& series) {
  std::optional<py::ssize_t> length;
  for (const py::handle one : series) {
    // A subclass may mean more than its values, as a masked array does.
    if (std::string_view(Py_TYPE(one.ptr())->tp_name) != "numpy.ndarray") return false;
    if (!py::isinstance<Array>(one)) return false;
    const auto array = py::reinterpret_borrow<Array>(one);
    if (array.ndim() != 1 || array.size() != length.value_or(array.size())) return false;
    if (view(array).size() > kMaxLength || has_nan(view(array))) return false;
    length = array.size();
  }
  return true;
}

}  // namespace

void bind_runtime(py::module_& module) {
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const InputError& error) {
      py::set_error(py::module_::import("tsdep._errors").attr("InputError"), error.what());
    }
  });
  module.attr("MAX_LENGTH") = kMaxLength;
  module.attr("MAX_ORDER") = kMaxOrder;
  module.def("has_nan", [](const Array& x) { return has_nan(view(x)); });
  module.def("are_clean_arrays", are_clean_arrays);
  module.def("set_num_threads", set_num_threads);
  module.def("get_num_threads", get_num_threads);
  module.def("build_info", [] {
    const BuildInfo info = build_info();
    return py::dict("version"_a = info.version, "instruction_set"_a = info.instruction_set,
                    "compiler"_a = info.compiler, "fftw"_a = info.fftw, "eigen"_a = info.eigen,
                    "boost"_a = info.boost, "openmp"_a = info.openmp);
  });
}

}  // namespace tsdep::bindings
