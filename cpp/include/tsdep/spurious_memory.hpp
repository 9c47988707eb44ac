/// \file
/// Qu's (2011) test of true long memory against level shifts and smooth trends.
#pragma once

#include <optional>

#include "tsdep/core.hpp"

namespace tsdep {

/// The options of spurious_memory_test().
struct SpuriousMemoryOptions {
  std::optional<std::size_t> bandwidth;  ///< The number of frequencies; `floor(n^0.7)` by default.
  double trim = 0.02;      ///< The partial sums start at this share of the band, from 0 to 0.5.
  bool prewhiten = true;   ///< Whether first to take out an ARMA(1, 1) at most, or added noise.
  std::string name = "x";  ///< The name of the series, for messages.
};

/// The result of spurious_memory_test().
struct SpuriousMemoryResult {
  double statistic = 0;    ///< Qu's W.
  double pvalue = 1;       ///< Meant for the tail: above about 0.5 it is rough.
  double logpvalue = 0;    ///< Its natural logarithm, which does not underflow.
  double d = 0;            ///< The local Whittle estimate on the same band, after prewhitening.
  double ar = 0;           ///< The autoregressive coefficient that was taken out.
  double ma = 0;           ///< The moving-average one.
  double noise_ratio = 0;  ///< Or the variance of the noise that was, over that of the innovations.
  std::size_t bandwidth = 0;  ///< The number of frequencies that was used.
  std::size_t nobs = 0;       ///< The number of rows that were used.
  Warnings warnings;          ///< Reasons to treat the result with care.
};

/// Tests that x is a stationary series whose spectrum is a power law over the whole band.
SpuriousMemoryResult spurious_memory_test(View x, const SpuriousMemoryOptions& options = {});

}  // namespace tsdep
