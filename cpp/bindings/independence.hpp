// The options of the pair tests, for the bindings of the tests and of screening.
#pragma once

#include "convert.hpp"
#include "tsdep/independence.hpp"

namespace tsdep::bindings {

inline constexpr std::array kCalibrations{"auto", "asymptotic", "mixture", "shift"};

// `test` is a name from tsdep._independence.settings, and `settings` is what that module made.
TestOptions to_test_options(py::handle test, const py::dict& settings);

}  // namespace tsdep::bindings
