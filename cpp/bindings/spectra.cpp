#include "convert.hpp"
#include "tsdep/fractional.hpp"
#include "tsdep/spectrum.hpp"

namespace tsdep::bindings {
namespace {

template <class Result>
py::tuple to_arrays(Result result) {
  return py::make_tuple(to_array(std::move(result.frequencies)),
                        to_array(std::move(result.values)));
}

}  // namespace

void bind_spectra(py::module_& module) {
  module.def("periodogram", [](const Array& x, const std::optional<Array>& y,
                               const std::vector<std::string>& names) {
    const PeriodogramOptions options{names.front(), names.back()};
    if (!y) return to_arrays(without_gil([&] { return periodogram(view(x), options); }));
    return to_arrays(without_gil([&] { return periodogram(view(x), view(*y), options); }));
  });
  module.def("smoothed_spectrum", [](const Array& x, const std::optional<Array>& y,
                                     const std::vector<std::string>& names, py::handle kernel,
                                     std::optional<double> bandwidth) {
    const SmoothingOptions options{choice("kernel", kernel, kKernels), bandwidth, names.front(),
                                   names.back()};
    SmoothedSpectrum result = without_gil([&] {
      return y ? smoothed_spectrum(view(x), view(*y), options)
               : smoothed_spectrum(view(x), options);
    });
    return py::dict("frequencies"_a = to_array(std::move(result.frequencies)),
                    "spectrum_x"_a = to_array(std::move(result.spectrum_x)),
                    "spectrum_y"_a = to_array(std::move(result.spectrum_y)),
                    "cross_spectrum"_a = to_array(std::move(result.cross_spectrum)),
                    "coherence"_a = to_array(std::move(result.coherence)),
                    "phase"_a = to_array(std::move(result.phase)), "bandwidth"_a = result.bandwidth,
                    "warnings"_a = to_python(result.warnings));
  });
  module.def("fractional_difference", [](const Array& x, double d) {
    return to_array(without_gil([&] { return fractional_difference(view(x), d); }));
  });
}

}  // namespace tsdep::bindings
