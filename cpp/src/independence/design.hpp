// What a test computes, given its options and the length of the series but not their values.
#pragma once

#include "independence/calibration/white_noise_law.hpp"
#include "independence/test.hpp"
#include "series/treatment.hpp"

namespace tsdep::detail {

struct Design : LagSum {
  // `length` is that of the series before prewhitening. The test must outlive the design.
  Design(const Test& chosen, std::size_t length);

  // The first step of every test. The other arguments are those of Test::residuals.
  Prepared prepare(const Treatment& treatment, View x, int side, const std::string& name,
                   std::optional<WhittleResult>* fit = nullptr) const;

  const Test& test;
  Calibration calibration;
  WhiteNoiseLaw white;
};

// That step, short of the traits.
Prepared treated_residuals(const Test& test, const Treatment& treatment, View x, int side,
                           const std::string& name, std::optional<WhittleResult>* fit = nullptr);

// Refuses a calibration that cannot mask gaps, if they are to be masked.
void require_maskable(const Test& test, bool mask_missing);

}  // namespace tsdep::detail
