#include "tsdep/simulate.hpp"

#include "convert.hpp"

namespace tsdep::bindings {

void bind_simulate(py::module_& module) {
  module.def("simulate_arfima", [](std::size_t n, double d, std::vector<double> ar,
                                   std::vector<double> ma, std::size_t size, std::uint64_t seed) {
    const simulate::ArfimaOptions options{d, std::move(ar), std::move(ma), size, seed};
    return to_array(without_gil([&] { return simulate::arfima(n, options); }));
  });
  module.def("simulate_fgn", [](std::size_t n, double hurst, std::size_t size, std::uint64_t seed) {
    return to_array(without_gil([&] { return simulate::fgn(n, {hurst, size, seed}); }));
  });
}

}  // namespace tsdep::bindings
