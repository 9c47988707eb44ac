// Series that wander or trend, made stationary: otherwise unrelated ones look related.
#pragma once

#include "tsdep/analyze.hpp"

namespace tsdep::detail {

struct StationarySeries {
  std::vector<double> values;  // one fewer than were given, if they were differenced
  Transform transform = Transform::none;
  std::string name;  // says what was done
  bool still_wanders = false;
};

StationarySeries make_stationary(View x, const std::string& name, Warnings& warnings);

}  // namespace tsdep::detail
