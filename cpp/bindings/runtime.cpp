#include "convert.hpp"

namespace tsdep::bindings {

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
