// One season: each row's phase, and periodic patterns fitted as sums of harmonics.
#pragma once

#include <cstdint>

#include "series/observed.hpp"
#include "tsdep/clean.hpp"

namespace tsdep::detail {

class Cycle {
 public:
  using Harmonics = std::vector<bool>;  // which of 1, 2, ... are chosen

  // Refuses a period that n rows cannot show twice.
  Cycle(const Season& season, std::size_t n);

  static bool fits(const Season& season, std::size_t n) {
    return season.period >= 2 && 2 * season.period <= n;
  }

  double period() const { return period_; }
  // Whether each phase comes round exactly, so that it can have a value of its own.
  bool is_exact() const { return exact_; }
  std::size_t phase_count() const { return bins_; }
  std::size_t phase(std::size_t row) const { return phases_[row]; }
  // Of harmonic k, in cycles for each row.
  double frequency(std::size_t k) const { return k / period_; }

  // The periodogram at each harmonic, in units in which white noise gives standard exponentials.
  Values ordinates(View x) const;

  // Adds the harmonics that stand out of a nearly white series, and says whether there were any.
  bool choose(View x, Harmonics& chosen) const;

  // The least-squares fit of a constant and these harmonics, at every row.
  Values pattern(View x, const Harmonics& chosen) const;

  // Takes out of a nearly white series the harmonics that stand out, and returns them.
  Harmonics remove_from(Values& x) const;

 private:
  // Of the values that are there, less `centre`, at each phase.
  struct Totals {
    Values counts, sums;
  };
  Totals totals(View x, double centre) const;

  double period_;
  bool exact_;
  bool regular_ = false;  // whether the phases simply count round
  std::size_t bins_, harmonics_;
  std::vector<std::uint32_t> phases_;
};

void subtract(Values& x, View pattern);

}  // namespace tsdep::detail
