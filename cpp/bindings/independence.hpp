// The options of the pair tests, for the bindings of the tests and of screening.
#pragma once

#include "clean.hpp"
#include "independence/test.hpp"
#include "tsdep/analyze.hpp"

namespace tsdep::bindings {

inline constexpr Named<Calibration> kCalibrations[] = {
    {"auto", Calibration::automatic},          {"asymptotic", Calibration::asymptotic},
    {"mixture", Calibration::mixture},         {"shift", Calibration::shift},
    {"studentized", Calibration::studentized}, {"bartlett", Calibration::bartlett}};

inline constexpr Named<CheckKind> kKinds[] = {{"linear", CheckKind::linear},
                                              {"spectral", CheckKind::spectral},
                                              {"volatility", CheckKind::volatility},
                                              {"general", CheckKind::general}};
inline constexpr Named<Leader> kLeaders[] = {
    {nullptr, Leader::none}, {"x", Leader::x}, {"y", Leader::y}, {"both", Leader::both}};

// A registered test, with the settings that tsdep._independence.settings made.
std::unique_ptr<detail::Test> to_test(const std::string& name, const py::dict& settings);

}  // namespace tsdep::bindings
