// Quick looks at a series that has not been cleaned, for what would mislead a test.
#pragma once

#include <optional>

#include "tsdep/core.hpp"

namespace tsdep::detail {

struct CalendarSigns {
  // Of a long series it looks at the last rows, and at means over blocks of all. NaN marks a gap.
  explicit CalendarSigns(View x);

  bool any() const { return period || level_break; }
  std::string words() const;

  std::optional<double> period;
  std::optional<std::size_t> level_break;
};

// Whether the means of two parts differ by enough to be worth that look. This costs one sum.
bool may_have_break(View x);

// Adds a warning if both series have a season or a break.
void warn_of_shared_calendar(View x, View y, const std::string& x_name, const std::string& y_name,
                             Warnings& warnings);

// Adds a warning if one of these standardised residuals holds over that share of their variance.
void warn_of_extreme_value(View residuals, double share, View x, const std::string& name,
                           Warnings& warnings);

}  // namespace tsdep::detail
