// The lowest Fourier frequencies of several series, made comparable whatever their memory.
#pragma once

#include <complex>
#include <optional>

#include "memory/memory_band.hpp"

namespace tsdep::detail {

using Bins = std::vector<std::complex<double>>;

struct LevelBand {
  Bins bins;  // from j = 1
  double memory = 0;
};

// The DFT of a nonstationary series is half leakage from the gap between its two ends, the same at
// every frequency. There the DFT of its differences is taken, and divided by their filter. The
// series are standardised. Empty if one of them does not vary in the band.
std::optional<std::vector<LevelBand>> level_bands(const std::vector<View>& series,
                                                  const MemoryBand& band);

// A season that the series share would pass for a common component. So wherever one of them towers
// over its power law, this damps that frequency in all of them, and then estimates their memory
// anew.
void damp_cycles(std::vector<LevelBand>& bands, const MemoryBand& band);

// j^d times the first m bins, scaled to a sum of squares of 1.
Bins levelled(const Bins& bins, double d, std::size_t m);

// The real part of the sum of a conj(b).
double inner_product(const Bins& a, const Bins& b);

}  // namespace tsdep::detail
