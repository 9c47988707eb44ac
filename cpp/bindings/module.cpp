#include <pybind11/pybind11.h>

// Declares and calls the function that the topic's own file defines.
#define TSDEP_BIND(topic)                \
  void bind_##topic(pybind11::module_&); \
  bind_##topic(module)

namespace tsdep::bindings {

static void bind_all(pybind11::module_& module) {
  TSDEP_BIND(runtime);
  TSDEP_BIND(series);
  TSDEP_BIND(clean);
  TSDEP_BIND(spectra);
  TSDEP_BIND(models);
  TSDEP_BIND(independence);
  TSDEP_BIND(screen);
  TSDEP_BIND(fdel);
  TSDEP_BIND(local_whittle);
  TSDEP_BIND(volatility);
  TSDEP_BIND(hermite);
  TSDEP_BIND(cointegration);
  TSDEP_BIND(analyze);
  TSDEP_BIND(simulate);
}

}  // namespace tsdep::bindings

PYBIND11_MODULE(_core, module) { tsdep::bindings::bind_all(module); }
