// A series without its seasons, breaks and trend, and differenced if it wanders.
#pragma once

#include "series/breaks.hpp"
#include "series/cycle.hpp"
#include "series/stillness.hpp"

namespace tsdep::detail {

class Adjuster {
 public:
  // Decides what to take out. `x` is NaN at its gaps, but not at its still rows. The cycles and the
  // still rows must outlive this object.
  Adjuster(View x, const std::vector<Cycle>& cycles, const StillRows& still, bool may_difference);

  // Takes the same kinds of pattern out of any series, each with a fit of its own. If `robust`,
  // outliers have less say in the seasons.
  Values apply(View x, bool robust) const;

  bool differenced = false;
  Steps steps;

 private:
  Values start(View x) const;
  void refit_seasons(Values& x, bool robust) const;

  const std::vector<Cycle>& cycles_;
  const StillRows& still_;
  std::vector<Cycle::Harmonics> harmonics_;
};

}  // namespace tsdep::detail
