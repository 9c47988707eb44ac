// The options of the pair tests, for the bindings of the tests and of screening.
#pragma once

#include "convert.hpp"
#include "independence/test.hpp"

namespace tsdep::bindings {

inline constexpr Named<Calibration> kCalibrations[] = {
    {"auto", Calibration::automatic},          {"asymptotic", Calibration::asymptotic},
    {"mixture", Calibration::mixture},         {"shift", Calibration::shift},
    {"studentized", Calibration::studentized}, {"bartlett", Calibration::bartlett}};

// A registered test, with the settings that tsdep._independence.settings made.
std::unique_ptr<detail::Test> to_test(const std::string& name, const py::dict& settings);

}  // namespace tsdep::bindings
