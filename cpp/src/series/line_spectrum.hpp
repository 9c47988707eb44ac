// A periodogram measured against the spectrum around each frequency, so that only lines stand out:
// persistence and slow changes of volatility do not.
#pragma once

#include "series/observed.hpp"

namespace tsdep::detail {

class LineSpectrum {
 public:
  explicit LineSpectrum(View x);

  // Frequencies are in cycles for each row, up to 1/2. Without a line the height is a standard
  // exponential.
  double height(double frequency) const {
    return heights_[static_cast<std::ptrdiff_t>(frequency * span_ + 0.5)];  // NOLINT(*-roundings)
  }
  // The same for an ordinate, in units of the series' variance, that was computed elsewhere.
  double height(double frequency, double ordinate) const;

  // Takes away the lines within `width` of a frequency.
  void ignore(double frequency, double width);

  // The frequency of the highest line from `least` up, to a fraction of the resolution.
  double peak(double least) const;

 private:
  struct Band {
    double centre;  // as an index of the padded transform
    double level;
    double count;  // of independent ordinates behind the level
  };

  void find_bands(std::size_t n);
  Band background(double index, std::size_t& hint) const;

  std::size_t length_;
  double span_;  // the same
  Values ordinates_, heights_;
  std::vector<Band> bands_;
};

}  // namespace tsdep::detail
