// What a test computes, given its options and the length of the series but not their values.
#pragma once

#include "independence/calibration/white_noise_law.hpp"
#include "independence/test.hpp"

namespace tsdep::detail {

struct Design : LagSum {
  // `length` is that of the series before prewhitening. The test must outlive the design.
  Design(const Test& chosen, std::size_t length);

  // The first step of every test. The arguments are those of Test::residuals.
  Prepared prepare(View x, int side, const std::string& name,
                   std::optional<WhittleResult>* fit = nullptr) const;

  const Test& test;
  Calibration calibration;
  WhiteNoiseLaw white;
};

}  // namespace tsdep::detail
