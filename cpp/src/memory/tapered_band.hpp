// Tapered periodograms, which leak less, so that the local Whittle fit holds for trending and
// nonstationary series (Velasco, 1999; Hurvich and Chen, 2000).
#pragma once

#include "memory/memory_band.hpp"
#include "tsdep/local_whittle.hpp"

namespace tsdep::detail {

struct TaperedBand {
  MemoryBand band;
  Buffer ordinates;
  double standard_error;
  double asymptotic_standard_error;
};

// Velasco's tapers use only every second or third frequency.
std::size_t taper_step(Taper taper);
// The last frequency that every taper can use.
inline std::size_t last_tapered_frequency(std::size_t n) { return (n - 1) / 2 - 1; }

// Over the frequencies up to m. Overwrites the n values of the series, which are standardised.
TaperedBand tapered_band(double* series, std::size_t n, Taper taper, std::size_t m,
                         const std::string& name);

}  // namespace tsdep::detail
