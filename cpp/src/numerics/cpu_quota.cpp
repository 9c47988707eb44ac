#include "numerics/cpu_quota.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <limits>
#include <sstream>

namespace tsdep::detail {
namespace {

constexpr double kNoQuota = std::numeric_limits<int>::max();

bool lists_cpu(const std::string& controllers) {
  return ("," + controllers + ",").find(",cpu,") != std::string::npos;
}

// From lines such as "3:cpu,cpuacct:/pod/job" (version 1) or "0::/pod/job" (version 2).
std::string own_group(const std::string& root, bool version_2) {
  std::ifstream groups(root + "/proc/self/cgroup");
  std::string number, controllers, group;
  while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') &&
         std::getline(groups, group)) {
    if (version_2 ? controllers.empty() : lists_cpu(controllers)) return group;
  }
  return "";
}

// No quota is written "max" in version 2, which reads as 0, and -1 in version 1.
double cores_in(const std::string& folder, bool version_2) {
  double quota = 0, period = 0;
  if (version_2) {
    std::ifstream(folder + "/cpu.max") >> quota >> period;
  } else {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? std::ceil(quota / period) : kNoQuota;
}

}  // namespace

std::optional<int> cpu_quota(const std::string& root) {
  double cores = kNoQuota;
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    std::istringstream fields(line);
    std::string skipped, top, folder, type, options;
    fields >> skipped >> skipped >> skipped >> top >> folder;
    while (fields && skipped != "-") fields >> skipped;
    fields >> type >> skipped >> options;
    const bool version_2 = type == "cgroup2";
    if (!version_2 && (type != "cgroup" || !lists_cpu(options))) continue;
    // A container's mount starts at its own group, which the process may know by its full path.
    std::string group = own_group(root, version_2);
    if (top != "/") group = group.rfind(top, 0) == 0 ? group.substr(top.size()) : "";
    folder.insert(0, root);
    for (std::size_t end = 0; end <= group.size(); ++end) {
      if (end < group.size() && group[end] != '/') continue;
      cores = std::min(cores, cores_in(folder + group.substr(0, end), version_2));
    }
  }
  if (cores < kNoQuota) return static_cast<int>(cores);
  return std::nullopt;
}

}  // namespace tsdep::detail
