// A test harness small enough to build anywhere that the library does.
#pragma once

#include <cmath>
#include <stdexcept>
#include <string>

#include "numerics/require.hpp"

namespace check {

bool add(const char* name, void (*body)());

inline void that(bool holds, const char* file, int line, const std::string& what) {
  if (!holds) throw std::logic_error(tsdep::detail::text(file, ':', line, ": ", what));
}

template <class Body>
bool refuses(const Body& body, const std::string& words) {
  try {
    body();
  } catch (const std::invalid_argument& error) {
    return std::string(error.what()).find(words) != std::string::npos;
  }
  return false;
}

}  // namespace check

#define TEST(name)                                                           \
  static void name();                                                        \
  [[maybe_unused]] static const bool name##_added = check::add(#name, name); \
  static void name()

#define CHECK(condition) check::that(condition, __FILE__, __LINE__, #condition)

#define CHECK_NEAR(actual, expected, tolerance)                                            \
  do {                                                                                     \
    const double got_ = (actual), wanted_ = (expected);                                    \
    if (!(std::abs(got_ - wanted_) <= (tolerance))) {                                      \
      check::that(false, __FILE__, __LINE__,                                               \
                  tsdep::detail::text(#actual " is ", got_, ", off by ", got_ - wanted_)); \
    }                                                                                      \
  } while (false)

// The expression must throw std::invalid_argument with these words in its message.
#define CHECK_REFUSES(expression, words) \
  check::that(check::refuses([&] { (void)(expression); }, words), __FILE__, __LINE__, #expression)
