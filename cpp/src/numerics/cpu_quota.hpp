// The share of the processors that a container gives this process.
#pragma once

#include <optional>
#include <string>

namespace tsdep::detail {

// The tightest quota of the process's control group and those above it, in cores, rounded up.
// `root` goes before every path that is read.
std::optional<int> cpu_quota(const std::string& root = "");

}  // namespace tsdep::detail
