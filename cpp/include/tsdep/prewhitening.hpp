// Filters that remove a series' own linear dependence before it is compared with another.
#pragma once

#include "tsdep/model.hpp"

namespace tsdep {

struct Prewhitening {
  enum class Kind { none, ar, arfima };  // arfima takes a fractional difference first

  Kind kind = Kind::ar;
  // With both orders automatic all n residuals are kept. Otherwise the first max(x_order, y_order)
  // are dropped from both series.
  int x_order = kAutoOrder;
  int y_order = kAutoOrder;

  static Prewhitening none() { return {Kind::none}; }
  static Prewhitening ar(int x_order, int y_order) { return {Kind::ar, x_order, y_order}; }
  static Prewhitening arfima() { return {Kind::arfima}; }
};

// The filter that was fitted to one series.
struct Filter {
  int order = 0;
  double d = 0;
};

}  // namespace tsdep
