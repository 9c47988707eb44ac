// Messages and argument checks.
#pragma once

#include <sstream>

#include "tsdep/core.hpp"

namespace tsdep::detail {

inline constexpr double kPi = 3.14159265358979323846;

// Joins its arguments as a stream would print them.
template <class... Parts>
[[gnu::cold, gnu::noinline]] std::string text(const Parts&... parts) {
  std::ostringstream out;
  (out << ... << parts);
  return out.str();
}

template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  throw InputError(text(parts...));
}

// Throws InputError with the joined parts unless the condition holds.
template <class... Parts>
void require(bool condition, const Parts&... parts) {
  if (!condition) refuse(parts...);
}

}  // namespace tsdep::detail
