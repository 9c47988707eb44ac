// The options and the record of cleaning, for every binding that cleans.
#pragma once

#include "convert.hpp"
#include "tsdep/clean.hpp"

namespace tsdep::bindings {

// Reads the dict that tsdep._cleaning.request made, which must outlive the options.
template <class Options>
void read_cleaning(const py::dict& request, Options& options) {
  const auto seasons = [&](const char* name) {
    std::vector<Season> list;
    for (const py::handle item : request[name]) {
      const auto [period, phases] =
          item.cast<std::pair<double, py::array_t<int, py::array::c_style>>>();
      list.emplace_back(period, std::vector<int>(phases.data(), phases.data() + phases.size()));
    }
    return list;
  };
  options.seasons = {request["search"].cast<bool>(), seasons("known"), seasons("candidates")};
  for (const py::handle series : request["given"]) {
    if (!py::isinstance<Array>(series)) throw py::type_error("given must hold contiguous float64");
    options.given.series.push_back(view(py::reinterpret_borrow<Array>(series)));
  }
  options.given.names = request["given_names"].cast<std::vector<std::string>>();
  options.mask_missing = request["mask_missing"].cast<bool>();
}

py::dict to_python(const Cleaning& done);

}  // namespace tsdep::bindings
