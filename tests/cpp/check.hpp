// doctest, and two checks that these tests use throughout.
#pragma once

#include <doctest/doctest.h>

#include <cmath>

#include "tsdep/core.hpp"

#define CHECK_NEAR(actual, expected, tolerance) CHECK_LE(std::abs((actual) - (expected)), tolerance)

// The expression must throw an InputError with these words in its message.
#define CHECK_REFUSES(expression, words) \
  CHECK_THROWS_WITH_AS((void)(expression), doctest::Contains(words), tsdep::InputError)
