// Qu's (2011) test of true long memory against level shifts and smooth trends.
#pragma once

#include <optional>

#include "tsdep/core.hpp"

namespace tsdep {

struct SpuriousMemoryOptions {
  std::optional<std::size_t> bandwidth;  // the number m of frequencies; floor(n^0.7) by default
  double trim = 0.02;                    // the partial sums start at this share of the band
  bool prewhiten = true;                 // first take out an ARMA(1, 1) at most, or added noise
  std::string name = "x";                // of the series, for messages
};

struct SpuriousMemoryResult {
  double statistic = 0;  // W
  double pvalue = 1;
  double logpvalue = 0;
  double d = 0;   // the local Whittle estimate on the same band, after prewhitening
  double ar = 0;  // the coefficients that were taken out
  double ma = 0;
  double noise_ratio = 0;  // or the variance of the noise that was, over that of the innovations
  std::size_t bandwidth = 0;
  std::size_t nobs = 0;
  Warnings warnings;
};

// The null hypothesis is a stationary series whose spectrum is a power law over the whole band.
SpuriousMemoryResult spurious_memory_test(View x, const SpuriousMemoryOptions& options = {});

}  // namespace tsdep
