#include "numerics/cpu_quota.hpp"

#include <filesystem>
#include <fstream>
#include <map>
#include <random>

#include "check.hpp"

namespace {

using Files = std::map<std::string, std::string>;

// The quota that a process with these files would have, or 0 for none.
int quota_with(const Files& files) {
  namespace fs = std::filesystem;
  const std::string folder = "tsdep-quota-" + std::to_string(std::random_device()());
  const fs::path root = fs::temp_directory_path() / folder;
  for (const auto& [name, text] : files) {
    fs::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  }
  const int cores = tsdep::detail::cpu_quota(root.string()).value_or(0);
  fs::remove_all(root);
  return cores;
}

Files version_2(const std::string& pod, const std::string& job) {
  return {{"proc/self/cgroup", "0::/pod/job\n"},
          {"proc/self/mountinfo",
           "21 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
           "30 21 0:26 / /groups rw,nosuid shared:4 - cgroup2 cgroup2 rw\n"},
          {"groups/pod/cpu.max", pod},
          {"groups/pod/job/cpu.max", job}};
}

Files version_1(const std::string& quota) {
  return {{"proc/self/cgroup", "4:cpuset:/\n3:cpu,cpuacct:/docker/abc\n"},
          {"proc/self/mountinfo",
           "31 21 0:27 / /groups/cpuset ro - cgroup cgroup rw,cpuset\n"
           "32 21 0:28 /docker/abc /groups/cpu ro - cgroup cgroup rw,cpu,cpuacct\n"},
          {"groups/cpu/cpu.cfs_quota_us", quota},
          {"groups/cpu/cpu.cfs_period_us", "100000\n"}};
}

}  // namespace

TEST_CASE("the quota is the tightest of a group and those above it, rounded up") {
  CHECK(quota_with(version_2("max 100000\n", "250000 100000\n")) == 3);
  CHECK(quota_with(version_2("200000 100000\n", "800000 100000\n")) == 2);
  CHECK(quota_with(version_2("5000 100000\n", "max 100000\n")) == 1);
  CHECK(quota_with(version_1("400000\n")) == 4);
}

TEST_CASE("a quota that is absent, unlimited or unreadable is none") {
  CHECK(quota_with({}) == 0);
  CHECK(quota_with(version_2("max 100000\n", "garbage")) == 0);
  CHECK(quota_with(version_1("-1\n")) == 0);
}
